import { defineConfig } from "vite";

export default defineConfig({
  // Relative addresses let a proxy serve the page under any path.
  base: "./",
  // The page's security policy allows no data: addresses.
  build: { assetsInlineLimit: 0, license: { fileName: "assets/licenses.txt" } },
  server: { proxy: { "/curveengine.v1.": { target: process.env.CURVE_ENGINE_URL ?? "http://localhost:8080" } } },
});
