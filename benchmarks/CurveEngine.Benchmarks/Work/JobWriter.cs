using System.Globalization;
using CurveEngine.Instruments;

namespace CurveEngine.Benchmarks.Work;

/// <summary>Writes what the peers read: a word or a number on each line.</summary>
internal sealed class JobWriter(TextWriter output)
{
    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    public static string Text(Action<JobWriter> write)
    {
        using var text = new StringWriter();
        write(new JobWriter(text));
        return text.ToString();
    }

    public JobWriter Word(string word)
    {
        output.WriteLine(word);
        return this;
    }

    public JobWriter Number(double number) => Word(number.ToString(CultureInfo.InvariantCulture));

    public JobWriter Date(DateOnly date) => Number(date.DayNumber - SerialZero.DayNumber);

    public JobWriter List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Number(items.Count);
        foreach (var item in items)
            write(item);
        return this;
    }

    public JobWriter Numbers(IReadOnlyCollection<double> numbers) => List(numbers, number => Number(number));

    public JobWriter Dates(IReadOnlyCollection<DateOnly> dates) => List(dates, date => Date(date));

    public JobWriter CashFlows(IReadOnlyCollection<CashFlow> flows) => List(flows, flow => Date(flow.Date).Number(flow.Amount));
}
