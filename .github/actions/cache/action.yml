name: Cache
description: Keeps the downloads and the builds of one job between its runs

runs:
  using: composite
  steps:
    - id: rust
      run: echo "version=$(rustc --version | cut -d ' ' -f 2)" >> "$GITHUB_OUTPUT"
      shell: bash
    # target/bench/native is left out, because it is compiled for one runner's processor.
    - uses: actions/cache@v4
      with:
        path: |
          ~/.cache/pip
          ~/.cargo/registry
          target/debug
          target/release
          target/bench/base/target
        key: ${{ github.job }}-${{ runner.os }}-${{ steps.rust.outputs.version }}-${{ hashFiles('Cargo.lock', '.ci/requirements.txt', 'benches/peers/requirements*.txt') }}
        restore-keys: ${{ github.job }}-${{ runner.os }}-${{ steps.rust.outputs.version }}-
