SetFactory("OpenCASCADE");
DefineConstant[quads = 0, incomplete = 0];
Sphere(1) = {0, 0, 0, 1};
Mesh.MeshSizeMin = 0.55;
Mesh.MeshSizeMax = 0.55;
Mesh.RecombineAll = quads;
Mesh.SecondOrderIncomplete = incomplete;
