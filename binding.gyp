# prebuildify runs node-gyp, and this hands the work to CMake. CMakeLists.txt owns the sources and the flags.
{
  "targets": [
    {
      "target_name": "cmake",
      "type": "none",
      "actions": [
        {
          "action_name": "cmake",
          "inputs": [],
          "outputs": ["<(PRODUCT_DIR)/cpu.node"],
          "action": ["node", "scripts/build.mjs", "--levels", "all", "--stage", "<(PRODUCT_DIR)"]
        }
      ]
    }
  ]
}
