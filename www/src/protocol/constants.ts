/** The build asks the library for these, so the page has them before the solver is loaded. */
export const LIBRARY = LIBRARY_CONSTANTS;
