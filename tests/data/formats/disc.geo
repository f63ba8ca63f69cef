// The unit disc. The files disc-order2* were made from it with Gmsh 4.8:
//   gmsh -2 -order 2 disc.geo -o disc-order2.msh, and -o disc-order2.mesh
//   gmsh -2 -order 2 disc.geo -setnumber turn -1 -format msh22 -o disc-order2-clockwise.msh
DefineConstant[turn = 1];
h = 0.6;
Point(1) = {0, 0, 0, h};
Point(2) = {1, 0, 0, h};  Point(3) = {0, turn, 0, h};
Point(4) = {-1, 0, 0, h}; Point(5) = {0, -turn, 0, h};
Circle(1) = {2, 1, 3}; Circle(2) = {3, 1, 4}; Circle(3) = {4, 1, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Physical Curve("wall", 1) = {1:4};
Physical Surface("fluid", 2) = {1};
