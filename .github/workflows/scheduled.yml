name: Other machines

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  scheduled:
    runs-on: ubuntu-24.04
    container: node:24-bookworm
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v7
      - run: bash .ci/scheduled
