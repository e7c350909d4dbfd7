name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, windows-latest]
        node: ["24"]
        include:
          # ubuntu-latest moves on to newer compilers. This is what the students' kit runs on.
          - os: ubuntu-24.04
            node: "20.19"
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm test

  # Debian, because Ubuntu has Chromium only as a snap.
  everything:
    runs-on: ubuntu-24.04
    container: node:24-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/run
