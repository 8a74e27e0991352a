// An angle bracket with a rounded inner corner and a bolt hole. bracket.msh comes from
//     gmsh -2 bracket.geo
h = 0.5;
Point(1) = {0, 0, 0, h};     Point(2) = {3, 0, 0, h};   Point(3) = {3, 1, 0, h};
Point(4) = {1.5, 1, 0, h};   Point(5) = {1, 1.5, 0, h}; Point(6) = {1, 2, 0, h};
Point(7) = {0, 2, 0, h};     Point(8) = {1.5, 1.5, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Circle(4) = {4, 8, 5};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 1};

Point(9) = {2.4, 0.5, 0, h}; Point(10) = {2.6, 0.5, 0, h}; Point(11) = {2.2, 0.5, 0, h};
Circle(8) = {10, 9, 11}; Circle(9) = {11, 9, 10};
Transfinite Curve{8, 9} = 5;

Curve Loop(1) = {1:7}; Curve Loop(2) = {8, 9};
Plane Surface(1) = {1, 2};

Physical Curve("wall") = {7};
Physical Curve("bolt hole") = {8, 9};
Physical Curve("rim") = {1:6};
Physical Surface("plate") = {1};
