name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  linux-x64:
    runs-on: ubuntu-latest
    # Debian 12 fixes the oldest glibc that the binaries run on, and has the pinned Eigen and FFTW.
    container: node:20-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
        with:
          name: scatterwave-linux-x64
          path: |
            prebuilds/
            scatterwave-*.tgz
          if-no-files-found: error
