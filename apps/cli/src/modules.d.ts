// It is imported only for its effect, and has no types.
declare module "@heston/mc/worker";
