// A ball of radius 0.5 left out, in a coat of radius 1 made of six hexahedra.
s = 1 / Sqrt(3);
Point(100) = {0, 0, 0};
For shell In {0:1}
  r = shell ? s : s / 2;
  For i In {0:7}
    Point(10 * shell + i + 1) = {r * (2 * (((i + 1) % 4) > 1) - 1), r * (2 * ((i % 4) > 1) - 1), r * (2 * (i > 3) - 1)};
  EndFor
EndFor
a[] = {1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4};
b[] = {2, 3, 4, 1, 6, 7, 8, 5, 5, 6, 7, 8};
For e In {0:11}
  Circle(e + 1) = {a[e], 100, b[e]};
  Circle(e + 21) = {a[e] + 10, 100, b[e] + 10};
  If (e < 8)
    Line(e + 41) = {e + 1, e + 11};
  EndIf
EndFor
For e In {0:11}
  Curve Loop(e + 21) = {e + 1, 40 + b[e], -(e + 21), -(40 + a[e])};
  Plane Surface(e + 21) = {e + 21};
EndFor
f[] = {1, 2, 3, 4, 5, 6, 7, 8, 1, 10, -5, -9, 2, 11, -6, -10, 3, 12, -7, -11, 4, 9, -8, -12};
For i In {0:5}
  For j In {0:3}
    own[j] = f[4 * i + j];
    outer[j] = own[j] + 20 * own[j] / Fabs(own[j]);
    wall[j] = Fabs(own[j]) + 20;
  EndFor
  Curve Loop(i + 1) = own[];
  Surface(i + 1) = {i + 1} In Sphere {100};
  Curve Loop(i + 11) = outer[];
  Surface(i + 11) = {i + 11} In Sphere {100};
  Surface Loop(i + 1) = {i + 1, i + 11, wall[]};
  Volume(i + 1) = {i + 1};
EndFor
Transfinite Curve{:} = 2;
Transfinite Surface{:};
Recombine Surface{:};
Transfinite Volume{:};
Physical Surface("core") = {1:6};
Physical Volume("coat") = {1:6};
