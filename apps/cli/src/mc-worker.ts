// @heston/mc starts its threads from a file of this name beside its own code.
import "@heston/mc/worker";
