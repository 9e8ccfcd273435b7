name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.ref != 'refs/heads/main' }}

jobs:
  figures:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          # go.mod names the oldest release that works; build with its newest patch.
          go-version: 1.26.x
          check-latest: true
      - run: make lint
      - run: make test
      - run: make fresh-figures
      # An unexpected verdict fails the step above, but its report is still wanted.
      - name: Write the claims to the job summary
        if: ${{ !cancelled() && hashFiles('out/manifest.json') != '' }}
        run: make --silent claims-table >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() && hashFiles('out/manifest.json') != '' }}
        with:
          name: out
          path: out/
      - uses: actions/upload-pages-artifact@v5
        if: github.ref == 'refs/heads/main'
        with:
          path: out/

  publish:
    if: github.ref == 'refs/heads/main'
    needs: figures
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
