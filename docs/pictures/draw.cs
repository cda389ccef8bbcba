#:package ScottPlot@5.1.59
#:property PublishAot=false

// Draws the manual's pictures into the folder named by its argument, from the output of the benchmarks' plot-data command.
using System.Text.Json;
using ScottPlot;
using ScottPlot.TickGenerators;

List<Row> rows = [];
while (Console.ReadLine() is { } line)
{
    rows.AddRange(line.StartsWith('{') && JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web) is { } row ? [row] : []);
}

Save("error-against-time.png", 1500, 640, ErrorAgainstTime("paper", "The paper's 24 prices"), ErrorAgainstTime("trade", "The trade"));
Save("paper-surface.png", 1300, 520, Surface("Price", row => row.Price), Surface("Crank-Nicolson 200 x 200 less the price, in millionths", row => 1e6 * row.Difference));

Plot ErrorAgainstTime(string name, string title)
{
    var plot = new Plot();
    foreach ((int index, IGrouping<string?, Row> series) in rows.Where(row => row.Plot == name).GroupBy(row => row.Series).Index())
    {
        var curve = plot.Add.Scatter(series.Select(row => new Coordinates(Math.Log10(row.Microseconds), Math.Log10(Math.Max(row.Error, 1e-14)))).ToArray());
        (curve.LegendText, curve.LineWidth, curve.MarkerSize) = (series.Key ?? "", index < 3 ? 3 : 1.2f, index < 3 ? 8 : 4);
        curve.LinePattern = index < 3 ? LinePattern.Solid : LinePattern.Dashed;
    }

    foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
    {
        axis.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, LabelFormatter = power => FormattableString.Invariant($"1e{power}") };
    }

    plot.Axes.SetLimits(0, 8, -14.5, 0);
    plot.ShowLegend(Alignment.LowerRight);
    return Labelled(plot, title, "microseconds, from parameters to prices", "largest absolute error");
}

Plot Surface(string title, Func<Row, double> value)
{
    Row[][] byExpiry = [.. rows.Where(row => row.Plot == "surface").GroupBy(row => row.Expiry).Select(group => group.ToArray())];
    var cells = new double[byExpiry.Length, byExpiry[0].Length];
    for (int i = 0; i < cells.Length; i++)
    {
        (int expiry, int strike) = Math.DivRem(i, byExpiry[0].Length);
        cells[expiry, strike] = value(byExpiry[expiry][strike]);
    }

    var plot = new Plot();
    var map = plot.Add.Heatmap(cells);
    (map.FlipVertically, map.Rectangle) = (true, new(byExpiry[0][0].Strike, byExpiry[0][^1].Strike, byExpiry[0][0].Expiry, byExpiry[^1][0].Expiry));
    plot.Add.ColorBar(map);
    plot.Axes.Margins(0, 0);
    return Labelled(plot, title, "strike", "expiry in years");
}

static Plot Labelled(Plot plot, string title, string across, string up)
{
    plot.Title(title);
    plot.XLabel(across);
    plot.YLabel(up);
    return plot;
}

void Save(string file, int width, int height, params Plot[] plots)
{
    var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
    figure.RemovePlot(figure.GetPlot(0));
    Array.ForEach(plots, figure.AddPlot);
    figure.SavePng(Path.Combine(args[0], file), width, height);
}

internal sealed record Row(string Plot, string? Series, double Microseconds, double Error, double Expiry, double Strike, double Price, double Difference);
