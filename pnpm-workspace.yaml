packages: [packages/*, apps/*, tooling/*]
verifyDepsBeforeRun: install
# So that scripts which set a variable run on Windows too.
shellEmulator: true
ignoredBuiltDependencies: [esbuild, msgpackr-extract]
# The tools belong to tooling/build, so that npm, installing from git, does not fetch them twice.
publicHoistPattern:
  - "@biomejs/biome"
  - "@changesets/cli"
  - "@types/node"
  - assemblyscript
  - fast-check
  - tsup
  - typescript
  - vitest
