# Publishes the page on GitHub Pages. In the repository's settings, set the source of Pages to GitHub Actions.
# If the repository has a folder named recordings, the page opens with those. See docs/sharing.md.
name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          lfs: true
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - run: npm run build
      - name: Make the site
        run: |
          if [ -d recordings ]; then
            node dist/cli/tracedrop.js index recordings --out _site --site
          else
            cp -r dist _site
            rm -r _site/cli _site/api
          fi
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
