# Runs the tests on each system, and keeps its packages as a download of the run. It publishes nothing.
name: Tests and packages

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  packages:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup update --no-self-update stable
      - run: cargo test --locked --no-fail-fast
      - run: packaging/build
      - run: packaging/test
      - uses: actions/upload-artifact@v6
        with:
          name: kplc-${{ runner.os }}-${{ runner.arch }}
          path: target/packages/*/*
          if-no-files-found: error

  page:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup update --no-self-update stable && rustup target add wasm32-unknown-unknown
      - run: npm ci --prefix web --ignore-scripts
      - run: web/build
      - uses: actions/upload-artifact@v6
        with:
          name: kpl-page
          path: web/dist/kpl.html
          if-no-files-found: error
