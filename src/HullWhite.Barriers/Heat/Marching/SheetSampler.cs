using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Fits the field across x at one clock by series, cutting their intervals until the budget is met.</summary>
internal readonly struct SheetSampler(
    MarchState state, Field field, double clock, Side side, Gate? gate, List<SheetLayer> sheets)
{
    // Fitted: the share of a sheet's tail that survives an influence which may itself be cut off inside the sheet.
    private const double TailEffect = 0.1;

    // Fitted: the points of a first try, for each unit of depth.
    private const double PointsPerDepth = 0.8;

    // Fitted: an edge nearer than this share of the interval to an end of it is no place to cut.
    private const double EndShare = 1e-3;

    // A limit: 60 halvings pass the rounding of any place.
    private const int MostCuts = 60;

    /// <summary>
    /// Whether intervals are cut at round binary places. A field that is sampled again and again needs that: an end
    /// that crept on by less than the gap to its nearest node would extrapolate the series further each time.
    /// </summary>
    public bool CutsOnLattice { get; init; }

    /// <summary>Adds sheets that hold the field between two places.</summary>
    public void Cover(double from, double to) => Cover(from, to, MostCuts);

    private void Cover(double from, double to, int cutsLeft)
    {
        var trace = new Trace(clock, clock, 0, from, to);
        bool mayCut = cutsLeft > 0 && !state.Work.IsSpent
            && to - from > Rounding.SameVariance * Math.Sqrt(Math.Abs(clock));
        (double share, double harm, _) = state.Edges.On(trace);
        double cut = state.Edges.SharpWithin(clock, from + EndShare * (to - from), to - EndShare * (to - from));
        if (mayCut && (share < 1 || !double.IsNaN(cut)) || !TryAdd(trace, mayCut, harm))
        {
            cut = double.IsNaN(cut) ? Middle(from, to) : cut;
            Cover(from, cut, cutsLeft - 1);
            Cover(cut, to, cutsLeft - 1);
        }
    }

    private double Middle(double from, double to)
    {
        double middle = 0.5 * (from + to), unit = Rough.PowerOfTwoBelow(0.5 * (to - from));
        return CutsOnLattice ? unit * Math.Round(middle / unit) : middle;
    }

    private bool TryAdd(in Trace trace, bool mayCut, double harm)
    {
        double bound = state.Influence.Bound(trace), z = trace.DistanceTo(0, 0) / Math.Sqrt(Math.Abs(clock));
        double depth = Rough.Log(state.Plan.Scale / state.Budget.Allowance) - 0.5 * z * z;
        for (GaussRule rule = GaussRule.With(Math.Max(2 * GaussRule.Step, PointsPerDepth * depth)); ;
            rule = GaussRule.Finest)
        {
            state.BeginTry();
            SheetLayer sheet = Sample(trace, rule, bound);
            double worst = 0;
            Span<double> pending = state.Budget.Pending;
            for (int channel = 0; channel < pending.Length; channel++)
            {
                SeriesTail tail = SeriesTail.Of(sheet.Series(channel));
                pending[channel] =
                    tail.Size * bound * (TailEffect + tail.Aliased(rule.Count, sheet.Mass, hasOnset: false));
                worst = tail.Size > Rounding.Chain * sheet.Mass ? Math.Max(worst, pending[channel]) : worst;
            }

            if (!(worst > state.Budget.Allowance) || (rule == GaussRule.Finest && !mayCut))
            {
                state.Budget.Accept();
                if (harm > 0)
                {
                    state.Budget.Concede(harm);
                }

                sheets.Add(sheet);
                return true;
            }

            if (rule == GaussRule.Finest)
            {
                return false;
            }
        }
    }

    private SheetLayer Sample(in Trace trace, GaussRule rule, double bound)
    {
        int height = rule.NodeLanes.Length, channels = state.Field.Channels;
        Span<Vector<double>> rows = state.Plan.Arena.Cleared<Vector<double>>((3 + channels) * height);
        Span<Vector<double>> zeros = rows[..height], places = rows.Slice(height, height);
        Span<Vector<double>> widths = rows.Slice(2 * height, height);
        for (int i = 0; i < height; i++)
        {
            places[i] = Lanes.Fma(rule.NodeLanes[i], trace.Motion, trace.StartPlace);
            widths[i] = Vector.Create(trace.Motion);
        }

        var targets =
            new Targets(clock, zeros, places) { Weight = bound * state.Budget.QuadratureWeight, Width = trace.Motion };
        field.Evaluate(targets, widths, 0, rows[(3 * height)..], height);
        return SheetLayer.Of(side, trace, rule, rows[(3 * height)..], targets.Weight, gate, state.Plan.Arena);
    }
}
