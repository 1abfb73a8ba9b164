export default {
  // Relative addresses, so that the site works from any folder of any static host.
  base: "./",
  worker: { format: "es" },
  build: {
    target: "es2023",
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    license: { fileName: "licenses.txt" },
  },
};
