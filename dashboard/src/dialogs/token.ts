import { button, el, setText } from "../dom";
import type { Link, LinkState } from "../link";
import type { Part } from "../panels/panel";

/** Opens by itself each time that the server refuses the page. */
export function tokenDialog(link: Link): Part & { open(): void } {
  // A header takes nothing but visible ASCII.
  const input = el("input", { type: "password", autocomplete: "off", required: "", pattern: "\\s*[!-~]+\\s*", autofocus: "" });
  const cause = el("p", { class: "fault" });
  const use = (token: string) => {
    input.value = "";
    element.close();
    before = "connecting";
    link.useToken(token);
  };
  const signOut = button("Sign out", () => {
    use("");
    location.reload();
  });
  const form = el(
    "form",
    {},
    el("h2", {}, "Sign in"),
    el("p", {}, "An API key or a JWT with the read right. It is kept until this tab closes."),
    el("label", {}, "Token", input),
    cause,
    el("div", { class: "tools" }, signOut, el("button", { class: "primary" }, "Connect")),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    use(input.value.trim());
  });
  const element = el("dialog", { id: "token", "aria-label": "Sign in" }, form);
  const open = () => {
    setText(cause, link.hasToken && link.state === "locked" ? link.cause : "");
    signOut.hidden = !link.hasToken;
    if (!element.open) element.showModal();
  };

  let before: LinkState = link.state;
  return {
    element,
    open,
    draw() {
      if (link.state === "locked" && before !== "locked") open();
      before = link.state;
    },
  };
}
