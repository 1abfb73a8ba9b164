import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.HESTON_TEST_SEED ?? 1993) });
