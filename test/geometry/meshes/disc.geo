SetFactory("OpenCASCADE");
Disk(1) = {0, 0, 0, 1};
Transfinite Curve {1} = 9;
