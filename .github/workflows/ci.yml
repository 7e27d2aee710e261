# SPDX-License-Identifier: GPL-3.0-or-later
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  debian-12:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 40
    env:
      CCACHE_DIR: /tmp/ccache
      LANG: C.UTF-8
    steps:
      # Without git, the checkout would be a bare archive, and the linters would have no list of files.
      - run: |
          apt-get update -q
          apt-get install -qy --no-install-recommends ca-certificates git
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - uses: actions/cache@v4
        with:
          path: /tmp/ccache
          key: ccache-${{ github.sha }}
          restore-keys: ccache-
      - run: .ci/run
