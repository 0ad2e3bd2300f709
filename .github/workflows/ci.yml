name: CI

on:
  push:
    branches: [main]
  pull_request:

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup toolchain install stable --profile default && rustup default stable
      # FLINT is most of the build. Every hosted runner has the x86-64-v3 instructions that it uses.
      - uses: Swatinem/rust-cache@v2
        with:
          key: ${{ hashFiles('xtask/flint-config.site') }}
      - run: .ci/run
      - if: github.event_name == 'pull_request'
        run: cargo xtask bench --against ${{ github.event.pull_request.base.sha }}
