name: Check

on: [push, workflow_dispatch]

permissions:
  contents: read

jobs:
  check:
    # A fixed image, so that the compiler does not change in the middle of a term.
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - run: npm install
      - run: npm test
