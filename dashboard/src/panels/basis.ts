import type { Desk } from "../desk";
import { el, Figures, select, setOptions } from "../dom";
import { ABSENT, fixed, thirtySeconds } from "../format";
import type { BondBasis } from "../gen/curveengine/v1/basis_pb";
import { Table } from "../table";
import { Panel, type Part } from "./panel";

export function basisPanel(desk: Desk): Part {
  const current = () => (desk.contract ? desk.update?.bases[0] : undefined);
  const [tenths, hundredths] = [fixed(1), fixed(2)];
  const table = new Table<BondBasis>(
    "Deliverables",
    [
      { name: "id", label: "Bond", value: (bond) => bond.id },
      { name: "conversion_factor", label: "Factor", value: (bond) => bond.conversionFactor, format: fixed(4) },
      { name: "clean", label: "Price", value: (bond) => bond.clean, format: fixed(3) },
      { name: "gross_basis_32nds", label: "Gross /32", value: (bond) => bond.grossBasis32nds, format: tenths },
      { name: "carry_32nds", label: "Carry /32", value: (bond) => bond.carry32nds, format: tenths },
      { name: "net_basis_32nds", label: "Net /32", value: (bond) => bond.netBasis32nds, format: tenths },
      { name: "implied_repo_pct", label: "Impl. repo %", value: (bond) => bond.impliedRepoPct, format: hundredths },
    ],
    (bond) => (bond.id === current()?.cheapest ? "marked" : ""),
  );
  const picker = select("Contract", [], (contract) => desk.choose({ contract }));
  const repo = el("input", { type: "number", min: "-100", max: "100", step: "any" });
  repo.addEventListener("change", () => {
    if (repo.reportValidity()) desk.choose({ repoPct: repo.value ? repo.valueAsNumber : undefined });
  });
  const [panel, figures, repoField] = [new Panel("basis", "Basis"), new Figures(), el("label", {}, "Repo %", repo)];
  panel.tools.append(repoField, picker);
  panel.body.append(figures.element);
  panel.hold({ Deliverables: table });
  return {
    element: panel.element,
    draw() {
      const basis = current();
      setOptions(picker, desk.link.health?.treasuryFutures ?? [], desk.contract);
      repo.placeholder = desk.sofrPct?.toFixed(2) ?? "";
      figures.element.hidden = repoField.hidden = !basis;
      figures.show([
        [basis?.contract ?? "", thirtySeconds(basis?.futuresPrice), "lead"],
        ["Cheapest to deliver", basis?.cheapest || ABSENT],
        ["DV01", hundredths(basis?.futuresDv01)],
        ["Delivery", basis?.deliveryDate || ABSENT],
      ]);
      table.show(
        basis?.deliverables ?? [],
        basis?.reason || "The basis needs a us-treasury curve and a tick of a Treasury future.",
      );
      const repoNote = desk.sofrPct === undefined ? "net basis needs a repo rate" : "repo at 3M SOFR";
      const unpriced = basis?.unpriced.map(({ id }) => id) ?? [];
      panel.describe(basis && desk.choices.repoPct === undefined ? repoNote : "", [
        ...(unpriced.length > 0 ? [`These have no price, and one may be cheaper: ${unpriced.join(", ")}`] : []),
        ...(basis?.warnings ?? []),
      ]);
      panel.restOn(desk, basis ? [desk.basisCurve] : []);
    },
  };
}
