using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Takes cells from one date to the next, through any stages between; or to the first date, a mass in each channel.
/// </summary>
internal sealed class SheetMarch(Corridor corridor, int direction, Influence influence, double[] masses, Plan plan)
    : March(corridor, direction, new MassField(masses), influence, plan)
{
    public double Error => Enumerable.Range(0, Rows).Max(State.Budget.ErrorOf);

    private int Rows => State.Field.Channels;

    /// <summary>The edges are where the cells were last cut, in order of their clocks.</summary>
    public void Cross(double clock, List<SeriesCell> cells, List<Edge> edges, ReadOnlySpan<Stage> stages)
    {
        State.Budget.BeginStage();
        edges.ForEach(edge => State.Edges.Add(edge));
        if (clock == 0)
        {
            NoteStart();
        }

        Span<Vector<double>> values = State.Plan.Arena.Take(Rows * SeriesCell.Terms).Vectors;
        foreach (SeriesCell cell in cells)
        {
            for (int i = 0, height = values.Length / Rows; i < values.Length; i++)
            {
                values[i] =
                    Chebyshev.Evaluate(cell.Series(i / height), SeriesCell.Nodes.NodeLanes[i % height]) * -cell.Width;
            }

            var trace = new Trace(clock, clock, 0, cell.From, cell.To);
            double weight = State.Influence.Bound(trace) * State.Budget.QuadratureWeight;
            State.Field.History.Add(
                SheetLayer.Of(Side.Lower, trace, GaussRule.Finest, values, weight, null, State.Plan.Arena));
            NoteSupport(clock, cell.From, cell.To);
        }

        Walk(stages);
    }

    public List<SeriesCell> Sample(double clock, Interval range)
    {
        List<SheetLayer> sheets = [];
        var sampler = new SheetSampler(State, State.Field, clock, Side.Lower, null, sheets) { CutsOnLattice = true };
        if (!range.IsEmpty)
        {
            sampler.Cover(range.Lower, range.Upper);
        }

        return sheets.ConvertAll(sheet =>
        {
            var cell = new SeriesCell(
                sheet.Trace.StartPlace, sheet.Trace.EndPlace, Math.Abs(clock), new double[Rows * SeriesCell.Terms]);
            for (int row = 0; row < Rows; row++)
            {
                GridKernels.AddScaled(cell.Series(row)[..sheet.Series(row).Length], 1 / cell.Width, sheet.Series(row));
            }

            return cell;
        });
    }

    public Solution[] AtStart()
    {
        Sources sources = GatherAtStart();
        return [.. Enumerable.Range(0, Rows).Select(row => -1 * HeatKernel.AtStart(sources, row))];
    }

    protected override void Settle(Settlement settlement)
    {
    }
}
