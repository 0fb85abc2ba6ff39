// A disc of radius 0.5 left out, in a coat of radius 1, in a square.
SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 0.5};
Disk(2) = {0, 0, 0, 1};
Rectangle(3) = {-1.4, -1.4, 0, 2.8, 2.8};
BooleanDifference(4) = { Surface{3}; Delete; }{ Surface{2}; };
BooleanDifference(5) = { Surface{2}; Delete; }{ Surface{1}; Delete; };
Coherence;
Physical Curve("core") = Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1};
Physical Surface("coat") = Surface In BoundingBox{-1.1, -1.1, -1, 1.1, 1.1, 1};
Physical Surface("all", 7) = Surface{:};
Mesh.MeshSizeMin = 1.5;
Mesh.MinimumCirclePoints = 10;
Mesh.SubdivisionAlgorithm = 1;
