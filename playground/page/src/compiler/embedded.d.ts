/** Made by declarations.js when the page is bundled. */
declare module "embedded:declarations" {
  export const files: Record<string, string>;
  export const libraries: string[];
}
