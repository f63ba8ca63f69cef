// A 2 × 1 plate with a square hole. The .msh files here were made from it with Gmsh 4.8:
//   gmsh -2 plate.geo -format msh22|msh41 [-bin] [-order 2] -o NAME.msh
// and the refused ones with -setnumber quads 1, and with -3 -setnumber solid 1.
DefineConstant[quads = 0, solid = 0];
h = 0.6;
Point(1) = {0, 0, 0, h};       Point(2) = {2, 0, 0, h};
Point(3) = {2, 1, 0, h};       Point(4) = {0, 1, 0, h};
Point(5) = {0.75, 0.25, 0, h}; Point(6) = {1.25, 0.25, 0, h};
Point(7) = {1.25, 0.75, 0, h}; Point(8) = {0.75, 0.75, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5};
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};
Physical Curve("side walls", 11) = {1, 3};
Physical Curve("inlet", 12) = {4};
Physical Curve(13) = {5:8};
Physical Surface("fluid", 21) = {1};
Physical Surface("again", 22) = {1};
If (quads)
  Recombine Surface{1};
EndIf
If (solid)
  body[] = Extrude {0, 0, 0.3} { Surface{1}; };
  Physical Volume(31) = {body[1]};
EndIf
