// A few cells of each form: hexahedra and prisms below, pyramids and tetrahedra above.
Mesh.MeshSizeMin = 3;
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1, 1, 0}; Point(4) = {0, 1, 0};
Point(5) = {2, 0.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 3};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Curve Loop(2) = {5, 6, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:6} = 2; Transfinite Surface{1}; Recombine Surface{1};
If (!Exists(flat))
  low[] = Extrude {0, 0, 1} {Surface{1, 2}; Layers{1}; Recombine;};
  Extrude {0, 0, 1} {Surface{low[0]};}
  Physical Volume(9) = Volume{:};
EndIf
Physical Curve("edge") = {1, 5};
Physical Surface("floor") = {1, 2};
