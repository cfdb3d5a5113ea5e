packages:
  - packages/*
  - benchmarks
  - tests
onlyBuiltDependencies:
  - esbuild
