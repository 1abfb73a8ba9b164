// pnpm runs scripts in the repository's root; the user's relative paths start from where they typed the command.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../../apps/cli/dist/heston.js");
