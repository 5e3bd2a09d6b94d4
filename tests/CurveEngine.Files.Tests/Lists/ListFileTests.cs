using CurveEngine.Instruments;

namespace CurveEngine.Files.Tests;

public class ListFileTests
{
    [Theory]
    [InlineData("2025-03-19\n2025-01-29\n2025-03-19\n")]
    [InlineData("meeting\n1/29/2025\n3/19/2025\n")]
    [InlineData("2025 FOMC meetings\nJanuary 29, 2025\nMarch 19, 2025\n")]
    [InlineData("name,date\nFirst,2025-01-29\nSecond,2025-03-19\n")]
    [InlineData("2025-01-29,First\n2025-03-19,Second\n")]
    [InlineData("2025-01-29,2025-03-19\n")]
    public void A_date_list_needs_no_header(string text) =>
        Assert.Equal([Date("2025-01-29"), Date("2025-03-19")], DateListFile.Read(Input(text)));

    [Theory]
    [InlineData("2025-02-30\n2025-03-19\n", "line 1: date '2025-02-30'")]
    [InlineData("date\nJan 2x\n2025-03-19\n", "line 2: date 'Jan 2x'")]
    [InlineData("2025-01-29\n18th or 19th March\n", "line 2: date '18th or 19th March'")]
    public void One_bad_date_fails_the_list(string text, string message) =>
        Assert.Contains(message, FaultOf(() => DateListFile.Read(Input(text))));

    [Fact]
    public void Cash_flows_keep_their_order_and_sign()
    {
        Assert.Equal(
            [new CashFlow(Date("2030-01-15"), 1000), new CashFlow(Date("2029-01-15"), -5.5)],
            CashFlowFile.Read(Input("Date;Amount\n15.01.2030;1.000\n15.01.2029;-5,5\n")));
        Assert.Contains("line 2: amount is missing", FaultOf(() => CashFlowFile.Read(Input("date,amount\n2030-01-15,\n"))));
    }

    [Theory]
    [InlineData("date")]
    [InlineData("")]
    public void Scenarios_give_a_move_for_each_key(string corner)
    {
        var table = ScenarioFile.Read(
            Input($"Daily moves, in bp\n{corner},2Y,91282CAA1\n2020-03-09,-12.5,-20bp\nsteeper,,10\ngap,N/A,1\n"));

        Assert.Equal(["2Y", "91282CAA1"], table.Keys);
        Assert.Equal(["2020-03-09", "steeper"], table.Rows.Select(row => row.Name));
        Assert.Equal([-12.5, -20, 0, 10], table.Rows.SelectMany(row => row.MovesBp));
        Assert.Equal(new RejectedRow("gap", 5, "2Y 'N/A' is not a number"), Assert.Single(table.Rejected));
    }

    [Fact]
    public void The_scenario_column_may_be_anywhere_but_must_be_there()
    {
        var table = ScenarioFile.Read(Input("2Y,remarks,scenario\n5,checked,up\n"));

        Assert.Equal(("2Y", "up", 5), (Assert.Single(table.Keys), table.Rows[0].Name, table.Rows[0].MovesBp[0]));
        Assert.Contains("must name the scenarios", FaultOf(() => ScenarioFile.Read(Input("2Y,10Y\n5,6\n"))));
    }

    [Fact]
    public void A_payoff_matrix_has_a_column_for_each_date_or_state()
    {
        var matrix =
            PayoffMatrixFile.Read(Input("id,bid,ask,0.5,18M,2030-01-15,boom\nA,-1,1,105,,-3,4\nB,2,1,0,0,0,1\nC,1,2,3\n"));

        Assert.Equal(
            [new("0.5", null, 0.5), new("18M", null, 1.5), new("2030-01-15", Date("2030-01-15"), null), new("boom", null, null)],
            matrix.Columns);
        Assert.Equal([105, 0, -3, 4], Assert.Single(matrix.Rows).Payoffs);
        Assert.Equal(
            ["crossed quote: bid 2 is above ask 1", "the row has 4 cells, and the header 7"],
            matrix.Rejected.Select(row => row.Reason));
    }

    [Theory]
    [InlineData("id,price,1,2\nA,94,105,0\n", true)]
    [InlineData("id,coupon,maturity,price,accrued\nA,4,5Y,99,0.5\n", false)]
    [InlineData("id,price\nA,94\n", false)]
    public void A_payoff_matrix_is_told_from_a_quote_table(string text, bool isMatrix) =>
        Assert.Equal(isMatrix, PayoffMatrixFile.IsPayoffMatrix(Input(text)));
}
