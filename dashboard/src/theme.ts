const THEME_KEY = "curve-engine-theme";
const root = document.documentElement;

/** The user's last choice, or else the system's. */
export function startTheme(): void {
  root.dataset.theme =
    localStorage.getItem(THEME_KEY) ?? (matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark");
}

export function flipTheme(): void {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  localStorage.setItem(THEME_KEY, root.dataset.theme);
}
