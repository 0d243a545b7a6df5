name: CI
on: [push, pull_request]
jobs:
  checks:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # Installing by git URL needs a whole clone.
          fetch-depth: 0
      - run: bash .ci/run
