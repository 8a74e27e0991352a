# A figure by cbm, for gnuplot 5 or later.
set encoding utf8
set terminal pdfcairo size 7.683in,4.267in font 'sans,13' noenhanced
set output "./d.pdf"
set tics out nomirror scale 0.6
set border linecolor '#444444'
unset key
set multiplot
set key at screen 0.8330,0.9766 left top Left reverse samplen 2.5 maxcols 1

set lmargin at screen 0.10846; set rmargin at screen 0.82430
set tmargin at screen 0.97656; set bmargin at screen 0.11719
set xrange [0.5:2]; set yrange [0.139582166953:1.31134865654]
set xtics ('0.6' 0.6, '0.8' 0.8, '1' 1, '1.2' 1.2, '1.4' 1.4, '1.6' 1.6, '1.8' 1.8, '2' 2)
set xlabel "c" offset 0,0.4
set ytics ('0.2' 0.2, '0.4' 0.4, '0.6' 0.6, '0.8' 0.8, '1' 1, '1.2' 1.2)
set ylabel "norm(u)" rotate by 90
$curve_1_1 << END
0.5 0.182981
0.507193 0.185638
0.518701 0.189893
0.537112 0.19671
0.566563 0.207646
0.596558 0.218828
0.626552 0.230063
0.656545 0.24136
0.686536 0.25273
0.716526 0.264185
0.746514 0.275738
0.776501 0.287407
0.806485 0.299209
0.836466 0.311166
0.866444 0.323303
0.896417 0.33565
0.926386 0.348243
0.956349 0.361125
0.986304 0.374348
1.01625 0.387977
1.04618 0.402096
1.07609 0.416813
1.10598 0.432273
1.13583 0.448678
1.16562 0.466323
1.19531 0.485667
1.2248 0.507496
1.25385 0.53335
1.28047 0.565389
1.28966 0.581252
1.29549 0.595124
1.29883 0.606939
1.30047 0.616747
1.3011 0.627609
END
$curve_1_2 << END
1.3011 0.627609
1.30095 0.632821
1.29942 0.645514
1.29391 0.664923
1.27963 0.692692
1.25429 0.72503
1.22278 0.755586
1.19213 0.780782
1.16177 0.803303
1.13154 0.824205
1.10139 0.844048
1.0713 0.863181
1.04124 0.88184
1.0112 0.900202
0.981181 0.918404
0.95118 0.936559
0.921194 0.954767
0.891221 0.973115
0.861262 0.991686
0.831316 1.01056
0.801383 1.02982
0.771464 1.04953
0.741562 1.0698
0.711676 1.09071
0.681811 1.11235
0.651967 1.13483
0.62215 1.15827
0.592362 1.18282
0.562609 1.20861
0.532898 1.23583
0.503236 1.26469
0.5 1.26795
END
$curve_1_3 << END
1.3011 0.627609
END
plot NaN notitle, \
  $curve_1_1 notitle with lines linecolor '#1f77b4' linewidth 2, \
  $curve_1_2 notitle with lines linecolor '#1f77b4' linewidth 2 dashtype 2, \
  $curve_1_3 notitle with points linecolor '#222222' linewidth 2 pointtype 7 pointsize 0.9, \
  NaN title "stable" with lines linecolor '#222222' linewidth 2, \
  NaN title "unstable" with lines linecolor '#222222' linewidth 2 dashtype 2, \
  NaN title "fold" with points linecolor '#222222' linewidth 2 pointtype 7 pointsize 0.9
unset label 1; unset key
unset multiplot
