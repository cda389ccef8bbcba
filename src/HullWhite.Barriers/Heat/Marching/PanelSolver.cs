using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// Solves one panel of the equation flux = s·(∂F/∂x + λ·F) on each wall, and estimates what that costs the values.
/// </summary>
internal sealed class PanelSolver(MarchState state, bool isDamped)
{
    // Fitted, on the sweep: the factor on every estimate; and the share of the tail that survives a unit of roughness
    // in the influence, times the order squared, where a wall bends or has a kink, and where it feels the other wall.
    private const double Safety = 2.2;
    private const double RoughnessEffect = 0.3;
    private const double CrossEffect = 10;

    // Fitted: on a fast wall the flux and the influence peak in different places. So the factor grows with the standard
    // deviations that the wall moves, up to a limit.
    private const double SafetyPerDeviation = 0.7;
    private const double MostSpeedSafety = 4;

    // Fitted: a wall that moves more than this many standard deviations for each node may pass a feature between two.
    private const double MostDeviationsPerNode = 0.5;

    // Fitted: the share of a table's error that reaches the value; and the share of the allowance that it, and a
    // solution by iteration, may take.
    private const double TableEffect = 0.1;
    private const double SideShare = 0.1;

    // Fitted: from this many channels on, one elimination is cheaper than an iteration for each.
    private const int ChannelsForElimination = 4;

    private const int MostUnknowns = 2 * GaussRule.MostPoints;
    private readonly Block _nodes = state.Plan.Arena.Take(Panel.Storage);
    private readonly Block _scratch = state.Plan.Arena.Take(PanelMatrix.Scratch);
    private readonly Block _matrix = state.Plan.Arena.Take(MostUnknowns * MostUnknowns);
    private readonly Block _columns = state.Plan.Arena.Take(2 * MostUnknowns * state.Field.Channels);
    private Block _eliminated;

    /// <summary>The layers of the first active wall and of the second, on the panel last solved.</summary>
    public (WallLayer? First, WallLayer? Second) Layers { get; private set; }

    /// <summary>Whether their series had begun to converge: their tails were smaller than their masses.</summary>
    public bool IsResolved { get; private set; }

    /// <summary>
    /// Solves a panel, leaves its errors pending, and returns the largest that a finer one could lessen, over the
    /// allowance.
    /// </summary>
    public double Solve(in Outline outline, PanelRule rule, in Surroundings around)
    {
        state.BeginTry();
        var panel = new Panel(outline, rule, isDamped, _nodes.Vectors);
        bool hasTwoWalls = outline.Segment.Walls == 2;
        var system = new PanelSystem(_matrix.Vectors, outline.Segment.Walls * rule.Stride);
        Span<Vector<double>> rightSides = _columns.Vectors[..(state.Field.Channels * system.Height)];
        Span<Vector<double>> fluxes = _columns.Vectors[rightSides.Length..];
        Prepared first = default, second = default;
        Prepare(panel, outline[0], 0, system, rightSides, ref first);
        if (hasTwoWalls)
        {
            Prepare(panel, outline[1], 1, system, rightSides, ref second);

            // One wall's mass reaches the value through the other's influence.
            double mass = Math.Max(first.Mass, second.Mass) * state.Budget.QuadratureWeight;
            PanelMatrix.Integrate(panel, 0, 1, QuadratureCost.DepthOf(mass * first.Bound), system, _scratch.Vectors);
            PanelMatrix.Integrate(panel, 1, 0, QuadratureCost.DepthOf(mass * second.Bound), system, _scratch.Vectors);
        }

        SolveSystem(
            system, rightSides, SideShare * state.Budget.Aim / double.MaxNative(first.Bound, second.Bound), fluxes);
        IsResolved = true;
        WallLayer layer = LayerOf(panel, outline[0], 0, first, fluxes);
        double error = Estimate(panel, layer, first, around, hasTwoWalls ? Echo(outline) * second.Bound : 0);
        Layers = (layer, hasTwoWalls ? LayerOf(panel, outline[1], 1, second, fluxes) : null);
        error += Layers.Second is { } other ? Estimate(panel, other, second, around, Echo(outline) * first.Bound) : 0;
        return error / state.Budget.Allowance;
    }

    /// <summary>
    /// Two walls pass an error to and fro, about once in the time that it takes to cross between them.
    /// </summary>
    private static double Echo(in Outline outline)
    {
        double width = outline[1].EndPlace - outline[0].EndPlace, crossings = outline.Length / (width * width);
        return CrossEffect * crossings * Rough.Exp(-0.25 / crossings);
    }

    /// <summary>
    /// Writes one wall's right sides, and its action on itself: from the tables if they are good enough.
    /// </summary>
    private void Prepare(
        in Panel panel,
        in Trace trace,
        int wall,
        in PanelSystem system,
        Span<Vector<double>> rightSides,
        ref Prepared known)
    {
        (double least, double most) = panel.SpeedRange(wall);
        double bound = state.Influence.Bound(trace), root = Math.Sqrt(trace.Length);
        double fastest = double.MaxNative(-least, most);
        known.Bound = bound;
        known.Deviations = fastest * root;
        known.Range = root / (1 + 0.5 * fastest * root);
        known.Bend = (most - least) * known.Range;
        (known.MeanInfluence, known.InfluenceTail) = panel.Rule.Gauss is null
            ? default
            : state.Influence.On(panel, wall, trace, bound);
        double tableError = isDamped
            ? double.PositiveInfinity
            : PanelMatrix.TableError(fastest, trace.Length, panel.Rule.Order);
        var targets = new Targets(trace.StartClock, panel.Offsets, panel.Places(wall))
        {
            Weight = bound * state.Budget.QuadratureWeight,
            Wall = new TargetWall(trace.StartPlace, trace.Length, least, most),
        };
        state.Field.Evaluate(targets, panel.Lambdas(wall), 1, rightSides[(wall * panel.Height)..], system.Height);
        Vector<double> largest = default;
        ReadOnlySpan<Vector<double>> rates = panel.Rates;
        double inward = panel.Segment.SideOf(wall).Inward();
        for (int first = wall * rates.Length; first < rightSides.Length; first += system.Height)
        {
            for (int i = 0; i < rates.Length; i++)
            {
                largest = Vector.MaxNative(largest, Vector.Abs(rightSides[first + i] *= rates[i] * inward));
            }
        }

        known.Mass = Lanes.Most(largest);
        double stake = known.Mass * bound * known.Bend;
        tableError *= TableEffect * stake;
        if (panel.Rule.Gauss is not null && tableError <= SideShare * state.Budget.Aim)
        {
            PanelMatrix.Tabulate(panel, wall, system, _scratch.Vectors);
            known.TableError = tableError;
            return;
        }

        PanelMatrix.Integrate(
            panel, wall, wall, QuadratureCost.DepthOf(stake * state.Budget.QuadratureWeight), system, _scratch.Vectors);
    }

    private void SolveSystem(
        in PanelSystem system, Span<Vector<double>> rightSides, double accuracy, Span<Vector<double>> fluxes)
    {
        bool isSolved = state.Plan.Settings.Solver switch
        {
            VolterraSolver.Elimination => false,
            VolterraSolver.Iteration => true,
            _ => state.Field.Channels < ChannelsForElimination,
        };
        for (int first = 0; isSolved && first < rightSides.Length; first += system.Height)
        {
            isSolved = Iteration.TrySolve(system, rightSides.Slice(first, system.Height), accuracy, fluxes[first..]);
        }

        if (!isSolved)
        {
            _eliminated = _eliminated.Length > 0
                ? _eliminated
                : state.Plan.Arena.Take(_matrix.Length + _columns.Length / 2);
            Elimination.Solve(system, rightSides, _eliminated.Vectors, Lanes.Flat(fluxes));
        }
    }

    private WallLayer LayerOf(
        in Panel panel, in Trace trace, int wall, in Prepared prepared, ReadOnlySpan<Vector<double>> fluxes)
    {
        GaussRule rule = panel.Rule.Gauss ?? GaussRule.With(2 * GaussRule.Step);
        ReadOnlySpan<double> speeds = Lanes.Flat(panel.Speeds(wall));
        var layer = new WallLayer(
            panel.Segment, panel.Segment.SideOf(wall), panel.Map, trace, panel.Rule.Order, rule, panel.EndRate)
        {
            Speeds = (speeds[0], speeds[^1]),
        };
        int spacing = panel.Segment.Walls * panel.Height;
        layer.Hold(
            fluxes[(wall * panel.Height)..], spacing, state.Field.Channels, panel.Rule.Series, rule, state.Plan.Arena);
        Span<Vector<double>> ages = layer.Points.Row(0, layer.Count), places = layer.Points.Row(1, layer.Count);
        for (int i = 0; i < ages.Length; i++)
        {
            (ages[i], places[i]) = panel.Rule.Gauss is null
                ? (Vector<double>.One - rule.NodeLanes[i], default)
                : (Vector.Create(trace.Length) - panel.Offsets[i], panel.Places(wall)[i]);
        }

        if (panel.Rule.Gauss is null)
        {
            layer.Locate(ages, places, gap: 0);
        }

        layer.Weigh(prepared.Bound * state.Budget.QuadratureWeight);
        return layer;
    }

    /// <summary>
    /// A value is the integral of the flux against the influence, and what the nodes miss of the flux oscillates. So
    /// its error is the tail of the flux times the tail of the influence: the part that is known, and what the kernel
    /// adds.
    /// </summary>
    private double Estimate(in Panel panel, WallLayer layer, in Prepared prepared, in Surroundings around, double echo)
    {
        if (panel.Rule.Gauss is null)
        {
            return 0;
        }

        int order = panel.Rule.Order;
        double mean = prepared.MeanInfluence;
        double safety =
            Safety * double.MinNative(double.MaxNative(SafetyPerDeviation * prepared.Deviations, 1), MostSpeedSafety);
        double wait = around.Ahead.Clock - layer.Trace.EndClock;
        double fading = wait == 0 ? 1 : Influence.Fading(order, wait / panel.Length);
        double roughness = prepared.Bend + double.MinNative(1, around.Ahead.Kink(layer.Side) * prepared.Range) * fading;
        double influenceTail =
            prepared.InfluenceTail + (RoughnessEffect * mean * roughness + echo) * (1.0 / (order * order));

        // Earlier layers are placed only to the rounding of the clock, so the shorter a panel, the noisier its series.
        double noise = Rounding.Chain + Rounding.Unit * Math.Abs(layer.Trace.StartClock) / panel.Length, worst = 0;
        Span<double> pending = state.Budget.Pending;
        for (int channel = 0; channel < pending.Length; channel++)
        {
            SeriesTail tail = prepared.Deviations > MostDeviationsPerNode * order
                ? SeriesTail.Warily(layer.Series(channel))
                : SeriesTail.Of(layer.Series(channel));
            double error = safety * tail.Size
                * (influenceTail + mean * tail.Aliased(order, layer.Mass, around.HasOnset)) + prepared.TableError;
            pending[channel] += error;
            IsResolved &= tail.Size <= layer.Mass;
            bool isNoise = tail.Size <= noise * layer.Mass && influenceTail < mean;
            worst = double.MaxNative(worst, isNoise ? Math.Min(error, 0.5 * state.Budget.Allowance) : error);
        }

        return worst;
    }

    /// <summary>What is known of one wall before its panel is solved.</summary>
    private struct Prepared
    {
        /// <summary>The bound on its influence.</summary>
        public double Bound;
        public double MeanInfluence;
        public double InfluenceTail;

        /// <summary>The size of its right sides.</summary>
        public double Mass;

        /// <summary>Its top speed, in standard deviations over the panel.</summary>
        public double Deviations;

        /// <summary>The root of the age up to which it feels its own sources.</summary>
        public double Range;

        /// <summary>The change of its speed times that range, which is the size of its action on itself.</summary>
        public double Bend;

        /// <summary>What the tables cost the values, if they were used.</summary>
        public double TableError;
    }
}

/// <summary>What follows a panel's segment, and whether an edge is first felt on the panel.</summary>
internal readonly record struct Surroundings(Ahead Ahead, bool HasOnset);

/// <summary>The clock at which a segment ends, and the change of each wall's speed there: infinite at a gate.</summary>
internal readonly record struct Ahead(double Clock, double LowerKink, double UpperKink)
{
    public double Kink(Side side) => side == Side.Lower ? LowerKink : UpperKink;
}
