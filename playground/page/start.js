import { buildPage } from "./build.js";
import { installIfMissing } from "./install.js";
import { serve } from "./serve.js";

const USUAL_PORT = 4820;
const ANY_FREE_PORT = 0;

try {
  installIfMissing();
  const folder = await buildPage();
  const url = await serve(folder, Number(process.env.PORT || USUAL_PORT)).catch((failure) => {
    if (failure.code !== "EADDRINUSE" || process.env.PORT) throw failure;
    return serve(folder, ANY_FREE_PORT);
  });
  console.log(`The playground is at ${url} (Ctrl+C stops it)`);
} catch (failure) {
  console.error(failure.message);
  process.exitCode = 1;
}
