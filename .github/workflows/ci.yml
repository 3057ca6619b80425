name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    # The outside data and programs are Debian 12's.
    container: rust:1-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
        with:
          # Some tests install the crates from this clone, which Cargo cannot do from a shallow one.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: rustup component add clippy rustfmt rust-analyzer rust-src
      - run: .ci/get-corpus
      - run: .ci/run
