// The build replaces this module with a bundle of Plot and D3, which spares every install their 40 packages.
export * from "@observablehq/plot";
