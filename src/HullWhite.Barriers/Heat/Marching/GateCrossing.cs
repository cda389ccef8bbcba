using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>Every jump of a wall: the field beyond the gate's levels is sampled, and cancelled by a sheet of sinks with that density.</summary>
internal sealed class GateCrossing(Field field, ErrorBudget budget, Edges edges, double startClock, (double Lower, double Upper) support, Plan plan)
{
    // Samples at extreme points integrate like the Clenshaw-Curtis rule, far better than they interpolate.
    private const double TailShare = 0.03;

    // The field was last zero beyond these places, and has spread from them since.
    private Bound _lower = new(startClock, support.Lower, IsWall: false);
    private Bound _upper = new(startClock, support.Upper, IsWall: false);

    public void NoteWall(Layer layer) => BoundOf(layer.Side) = new Bound(layer.EndClock, layer.EndPlace, IsWall: true);

    public void Cross(Gate gate, double clock, List<Layer> sheets)
    {
        if (clock <= startClock || gate.Variance == 0)
        {
            return;
        }

        field.History.AdvanceTo(clock);
        double root = Math.Sqrt(gate.Variance), thinnest = 1e-13 * root;
        double lowest = Math.Max(_lower.Place - plan.Reach * Math.Sqrt(clock - _lower.Clock), -plan.Reach * root);
        double highest = Math.Min(_upper.Place + plan.Reach * Math.Sqrt(clock - _upper.Clock), plan.Reach * root);
        ReadOnlySpan<(double From, double To)> zones = [(lowest, Math.Min(gate.Lower, highest)), (Math.Max(Math.Max(gate.Upper, gate.Lower), lowest), highest)];
        foreach (Side side in Sides.Both)
        {
            if (zones[(int)side] is var (from, to) && to - from > thinnest)
            {
                Cover(side, clock, from, to, sheets);
            }
        }

        foreach (Side side in Sides.Both)
        {
            ref Bound bound = ref BoundOf(side);
            if (bound.IsWall && bound.Clock == clock)
            {
                edges.Add(clock, bound.Place, isJump: false);
            }

            if (zones[(int)side] is var (from, to) && to - from > thinnest)
            {
                bound = new Bound(clock, side == Side.Lower ? to : from, IsWall: false);
                edges.Add(clock, bound.Place, isJump: true);
            }
        }

        sheets.ForEach(field.History.Add);
    }

    private ref Bound BoundOf(Side side) => ref side == Side.Lower ? ref _lower : ref _upper;

    private void Cover(Side side, double clock, double from, double to, List<Layer> sheets)
    {
        // An edge that is narrow beside the zone becomes the end of a sheet, where the samples crowd.
        foreach (Edges.Edge edge in edges.All)
        {
            double margin = 1e-3 * (to - from);
            if (to - from > 20 * Math.Sqrt(clock - edge.Clock) && edge.Place > from + margin && edge.Place < to - margin)
            {
                Cover(side, clock, from, edge.Place, sheets);
                Cover(side, clock, edge.Place, to, sheets);
                return;
            }
        }

        // After free diffusion the zone is about one reach wide, which takes two sheets.
        double spread = Math.Sqrt(clock - BoundOf(side).Clock), width = to - from;
        bool isWide = plan.Judge(width > 5 * spread && width < 10 * spread ? 2 : 0) > 1;
        if (isWide || !TryAddSheet(side, clock, from, to, sheets))
        {
            Cover(side, clock, from, from + 0.5 * width, sheets);
            Cover(side, clock, from + 0.5 * width, to, sheets);
        }
    }

    private bool TryAddSheet(Side side, double clock, double from, double to, List<Layer> sheets)
    {
        const int Points = Chebyshev.MaxPoints;
        budget.Begin(field.History.FreshPoints);
        int stride = Lanes.Padded(Points);
        Span<double> places = stackalloc double[stride], zeros = stackalloc double[stride], ones = stackalloc double[stride];
        ones.Fill(1);
        places.Fill(to);
        double variance = Math.Abs(clock), most = 0, least = double.PositiveInfinity, excess = 0;
        for (int j = 0; j < Points; j++)
        {
            places[j] = j < Points - 1 ? from + (to - from) * Chebyshev.Fine.Nodes[j] : to;
            double influence = TailShare * budget.Influence(side, places[j], variance, variance);
            (least, most) = (Math.Min(least, influence), Math.Max(most, influence));
        }

        ArraySegment<double> values = plan.Arena.Take(field.Channels * stride);
        field.Evaluate(new Targets(clock, zeros, places), ones, zeros, Points, stride, values);
        for (int channel = 0; channel < field.Channels; channel++)
        {
            Span<double> series = values.AsSpan(channel * Points, Points);
            Chebyshev.Fine.Fit(values.AsSpan(channel * stride, Points), series);
            foreach (ref double coefficient in series)
            {
                coefficient *= to - from;
            }

            excess = Math.Max(excess, budget.Book(channel, series, most, least));
        }

        if (plan.Judge(excess) > 1 && !budget.IsSpent && to - from > 1e-12 * Math.Sqrt(variance))
        {
            return false;
        }

        budget.Accept();
        sheets.Add(new SheetLayer(side, clock, from, to, values));
        return true;
    }

    private readonly record struct Bound(double Clock, double Place, bool IsWall);
}
