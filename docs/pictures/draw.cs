#:package ScottPlot@5.1.59
#:property PublishAot=false

// Draws the manual's pictures into the folder named by its argument, from the output of the benchmarks' plot-data
// command. A picture that has no points is left as it is.
using System.Text.Json;
using ScottPlot;
using ScottPlot.TickGenerators;

List<Row> rows = [];
while (Console.ReadLine() is { } line)
{
    rows.AddRange(
        line.StartsWith('{') && JsonSerializer.Deserialize<Row>(line, JsonSerializerOptions.Web) is { } row
            ? [row]
            : []);
}

if (rows.Exists(row => row.Plot == "paper"))
{
    Plot paper = ErrorAgainstTime("paper", "The paper's 24 prices");
    Save("error-against-time.png", 1500, 640, paper, ErrorAgainstTime("trade", "The trade"));
}

if (rows.Exists(row => row.Plot == "surface"))
{
    Plot errors = Surface("Crank-Nicolson 200 x 200 less the price, in millionths", row => 1e6 * row.Difference);
    Save("paper-surface.png", 1300, 520, Surface("Price", row => row.Price), errors);
}

if (rows.FindAll(row => row.Plot == "exercise") is [_, ..] dates)
{
    Save("exercise-boundary.png", 1200, 480, Boundary(dates), Chances(dates));
}

Plot ErrorAgainstTime(string name, string title)
{
    var plot = new Plot();
    foreach ((int index, IGrouping<string?, Row> series)
        in rows.Where(row => row.Plot == name).GroupBy(row => row.Series).Index())
    {
        var curve = plot.Add.Scatter(
            series.Select(row => new Coordinates(Math.Log10(row.Microseconds), Math.Log10(Math.Max(row.Error, 1e-14))))
                .ToArray());
        (curve.LegendText, curve.LineWidth, curve.MarkerSize) =
            (series.Key ?? "", index < 3 ? 3 : 1.2f, index < 3 ? 8 : 4);
        curve.LinePattern = index < 3 ? LinePattern.Solid : LinePattern.Dashed;
    }

    foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
    {
        axis.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = true,
            LabelFormatter = power => FormattableString.Invariant($"1e{power}"),
        };
    }

    plot.Axes.SetLimits(0, 8, -14.5, 0);
    plot.ShowLegend(Alignment.LowerRight);
    return Labelled(plot, title, "microseconds, from parameters to prices", "largest absolute error");
}

Plot Surface(string title, Func<Row, double> value)
{
    Row[][] byExpiry =
        [.. rows.Where(row => row.Plot == "surface").GroupBy(row => row.Expiry).Select(group => group.ToArray())];
    var cells = new double[byExpiry.Length, byExpiry[0].Length];
    for (int i = 0; i < cells.Length; i++)
    {
        (int expiry, int strike) = Math.DivRem(i, byExpiry[0].Length);
        cells[expiry, strike] = value(byExpiry[expiry][strike]);
    }

    var plot = new Plot();
    var map = plot.Add.Heatmap(cells);
    (map.FlipVertically, map.Rectangle) =
        (true, new(byExpiry[0][0].Strike, byExpiry[0][^1].Strike, byExpiry[0][0].Expiry, byExpiry[^1][0].Expiry));
    plot.Add.ColorBar(map);
    plot.Axes.Margins(0, 0);
    return Labelled(plot, title, "strike", "expiry in years");
}

static Plot Boundary(List<Row> dates)
{
    const double Bottom = 2.5, Top = 5;
    var plot = new Plot();
    Coordinates[] Percent(Func<Row, double> rate) =>
        [.. dates.Select(row => new Coordinates(row.Expiry, 100 * rate(row)))];

    // The right exists on its dates alone, so each has a column and nothing joins them.
    var used = plot.Add.Bars(Percent(row => row.Boundary)
        .Select(point => new Bar { Position = point.X, ValueBase = point.Y, Value = Top, Size = 0.3, LineWidth = 0 })
        .ToArray());
    used.Color = Colors.C0.WithAlpha(0.3);
    used.LegendText = "exercise";
    plot.Add.ScatterPoints(Percent(row => row.Boundary), Colors.C0).MarkerSize = 11;
    plot.Add.Scatter(Percent(row => row.Forward), Colors.C1).LegendText = "today's forward rate";
    plot.Add.HorizontalLine(100 * dates[0].Strike, 1, Colors.Black, LinePattern.Dashed).LegendText = "strike";
    plot.Axes.SetLimitsY(Bottom, Top);
    plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true };
    plot.ShowLegend(Alignment.LowerLeft, Orientation.Horizontal);
    return Labelled(plot, "Exercise boundary of a Bermudan payer", "year", "swap rate, in %");
}

static Plot Chances(List<Row> dates)
{
    var plot = new Plot();
    plot.Add.Bars([.. dates.Select(row => row.Expiry)], dates.Select(row => 100 * row.Probability)).Color = Colors.C0;
    plot.Axes.Margins(bottom: 0);
    return Labelled(plot, "Chance of exercise on each date", "year", "risk-neutral chance, in %");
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

internal sealed record Row(
    string Plot,
    string? Series,
    double Microseconds,
    double Error,
    double Expiry,
    double Strike,
    double Price,
    double Difference,
    double Boundary,
    double Forward,
    double Probability);
