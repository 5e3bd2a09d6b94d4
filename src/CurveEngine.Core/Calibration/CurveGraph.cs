using CurveEngine.Markets;

namespace CurveEngine.Calibration;

/// <summary>Links curves to those that they read, and orders them for solving.</summary>
internal static class CurveGraph
{
    /// <summary>
    /// Each block comes after those that it reads, here and in any block's upstream. Refuses an unknown curve, and a cycle with
    /// no solution.
    /// </summary>
    public static CurveBlock[] Blocks(IReadOnlyList<CurveNode> nodes)
    {
        Link(nodes);
        var reach = nodes.ToDictionary(node => node, node => Reach(node, []));
        var places = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var blockOf = new Dictionary<CurveNode, CurveBlock>();
        List<CurveBlock> blocks = [];

        // A curve reaches more curves than any that it reads from outside its own cycle.
        foreach (var node in nodes.OrderBy(node => reach[node].Count).Where(node => !blockOf.ContainsKey(node)))
        {
            CurveNode[] reached = [.. reach[node].OrderBy(other => places[other])];
            CurveNode[] cycle = [.. reached.Where(other => reach[other].Contains(node))];
            if (cycle.Length > 1 && cycle.FirstOrDefault(member => !member.Source.Definition.IsExact) is { } fitted)
            {
                throw new InputException($"curves {Names.Some(cycle.Select(member => $"'{member.Name}'"))} depend on each other, "
                    + $"which only exact bootstraps can, and '{fitted.Name}' is a least-squares fit");
            }

            var upstream = reached.Except(cycle).OrderBy(read => reach[read].Count).Select(read => blockOf[read]).Distinct();
            blocks.Add(new CurveBlock(cycle, [.. upstream]));
            foreach (var member in cycle)
                blockOf[member] = blocks[^1];
        }

        return [.. blocks];
    }

    private static void Link(IReadOnlyList<CurveNode> nodes)
    {
        var byName = new Dictionary<string, CurveNode>();
        if (nodes.FirstOrDefault(node => !byName.TryAdd(node.Name, node)) is { } repeated)
            throw new InputException($"two curves are named '{repeated.Name}'");

        foreach (var node in nodes)
        {
            var market = node.Source.Day.Market;
            CurveNode Find(string name, string role) => byName.GetValueOrDefault(name)
                ?? throw new InputException($"curve '{node.Name}' {role} '{name}', which is not defined");
            CurveNode InOwnCurrency(string name, string role) =>
                Find(name, role) is var found && found.Source.Day.Market.Currency is var other && other != market.Currency
                    ? throw new InputException($"curve '{node.Name}' in {market.Currency} {role} '{name}' in {other}")
                    : found;

            node.Links = [.. node.Source.Links.Select(link => new CurveLink<CurveNode>(
                link.Key,
                link.Key == market.DiscountKey ? InOwnCurrency(link.Curve, "is discounted on") : Find(link.Curve, "reads")))];
            node.Base = node.Source.Definition.SpreadOver is { } under ? InOwnCurrency(under, "is a spread over") : null;
            node.State.Base = node.Base?.State;
        }

        foreach (var node in nodes)
        {
            List<string> chain = [node.Name];
            for (var under = node.Base; under is not null; under = under.Base)
            {
                if (chain.Contains(under.Name))
                {
                    throw new InputException(
                        $"spreads run in a circle, {string.Join(" over ", chain)} over {under.Name}, so none has a level");
                }

                chain.Add(under.Name);
            }
        }
    }

    private static HashSet<CurveNode> Reach(CurveNode? node, HashSet<CurveNode> reached) =>
        node is not null && reached.Add(node)
            ? Reach(node.Base, node.Links.Aggregate(reached, (all, link) => Reach(link.Curve, all)))
            : reached;
}
