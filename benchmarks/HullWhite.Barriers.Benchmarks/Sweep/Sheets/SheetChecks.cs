using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>A figure of the library's beside one found another way, and how far apart they may be.</summary>
public sealed record Comparison(string What, double Ours, double Theirs, double Allowed)
{
    // A choice: an allowance beyond this, per unit of a figure above 1, checks too little to count.
    private const double MostAllowed = 0.01;

    public bool IsSharp => Allowed <= MostAllowed * Math.Max(1, Math.Abs(Theirs));

    public bool Fails => !(Math.Abs(Ours - Theirs) <= Allowed);
}

/// <summary>Checks of a contract that owe nothing to the library's own estimate of its error.</summary>
public static class SheetChecks
{
    // Choices: a reference is trusted to this many times the change between its two resolutions, plus a floor.
    private const double Safety = 4;
    private const double GridFloor = 3e-7;
    private const double BumpFloor = 1e-6;

    // Choices: the steps of the bumps, and the noise in a price that is solved to twelve decimals.
    private const double FirstStep = 1e-5;
    private const double LeastStep = 2e-9;
    private const double PriceNoise = 1e-12;

    // Choices: five standard errors are passed once in two million, and the floor covers events too rare to be drawn.
    private const int Paths = 20_000;
    private const double StandardErrors = 5;
    private const double RareEvents = 2.0 / Paths;

    /// <summary>The price against Crank-Nicolson, which needs diffusion and no memory, or else Monte Carlo.</summary>
    public static Comparison AgainstReference(ReferenceCase entry, double price, bool isDiffusive)
    {
        bool hasRights = entry.Payoff is { Exercises: not null } or { Kind: "callableBond" };
        return hasRights || (isDiffusive && !entry.Payoff.Memory)
            ? AgainstGrid(entry, price)
            : AgainstSimulation(entry, price);
    }

    public static Comparison AgainstGrid(ReferenceCase entry, double price)
    {
        double coarse = CrankNicolson.Extrapolated(entry, 150, 150);
        double fine = CrankNicolson.Extrapolated(entry, 400, 800);
        return new("Crank-Nicolson", price, fine, GridFloor + Safety * Math.Abs(fine - coarse));
    }

    public static Comparison AgainstSimulation(ReferenceCase entry, double price)
    {
        bool isContinuous =
            entry.Barrier is { Dates: null, On.Kind: not "fixings" } && entry.Barrier != BarrierTerms.None;
        var (simulated, error) = MonteCarlo.Price(entry, Paths, steps: isContinuous ? 200 : 1, seed: 1);
        return new("Monte Carlo", price, simulated, StandardErrors * error + RareEvents);
    }

    /// <summary>
    /// Each part of the ladder, summed with weights that differ from bucket to bucket, against the derivative of the
    /// price as the public inputs move by those weights.
    /// </summary>
    public static IEnumerable<Comparison> AgainstBumps(ReferenceCase entry, RiskLadder ladder)
    {
        ModelTerms model = entry.Model;
        BarrierTerms barrier = entry.Barrier;
        if (model.Curve is { } curve)
        {
            double ours = Weighted(ladder.CurvePillars);
            yield return ByModel("curve", ours, size => model with { Curve = Moved(curve, size) });
        }

        if (model.Projection is { } projection)
        {
            double ours = ladder.Projections.Values.Sum(buckets => Weighted(buckets.Pillars));
            yield return ByModel("projection", ours, size => model with { Projection = Moved(projection, size) });
        }

        // σ moves in proportion to itself, since it cannot go below zero.
        double[] sigmas = model.Volatility.Values ?? [model.Volatility.Scale];
        FunctionTerms Sigma(double size) =>
            Mapped(model.Volatility, (sigma, i) => sigma * (1 + 100 * size * Weight(i)));
        yield return ByModel(
            "volatility",
            Weighted(ladder.VolatilityPieces.Zip(sigmas, (bucket, sigma) => 100 * sigma * bucket)),
            size => model with { Volatility = Sigma(size) });
        yield return ByModel(
            "mean reversion",
            ladder.MeanReversion,
            size => model with { MeanReversion = Mapped(model.MeanReversion, (kappa, _) => kappa + size) });
        if (barrier.Lower is { } lower)
        {
            yield return Bumped(
                "lower level",
                ladder.LowerLevel,
                size => entry with { Barrier = barrier with { Lower = Mapped(lower, (level, _) => level + size) } });
        }

        if (barrier.Upper is { } upper)
        {
            yield return Bumped(
                "upper level",
                ladder.UpperLevel,
                size => entry with { Barrier = barrier with { Upper = Mapped(upper, (level, _) => level + size) } });
        }

        Comparison ByModel(string what, double ours, Func<double, ModelTerms> moved) =>
            Bumped(what, ours, size => entry with { Model = moved(size) });
    }

    private static double Weight(int bucket) => Math.Cos(bucket);

    private static double Weighted(IEnumerable<double> buckets) =>
        buckets.Select((value, i) => value * Weight(i)).Sum();

    private static CurveTerms Moved(CurveTerms curve, double size) =>
        curve with { ZeroRates = [.. curve.ZeroRates.Select((rate, i) => rate + size * Weight(i))] };

    private static FunctionTerms Mapped(FunctionTerms function, Func<double, int, double> map) =>
        function.Values is { } values ? function with { Values = [.. values.Select(map)] } : map(function.Scale, 0);

    /// <summary>A step that spans a kink, or the way to a near barrier, is tried again, much smaller.</summary>
    private static Comparison Bumped(
        string what, double ours, Func<double, ReferenceCase> moved, double step = FirstStep)
    {
        Comparison comparison;
        try
        {
            double wide = Differences.Derivative(Price, step);
            double narrow = Differences.Derivative(Price, step / 3);
            double floor = BumpFloor * (1 + Math.Abs(narrow)) + PriceNoise / step;
            comparison = new(what, ours, narrow, floor + Safety * Math.Abs(wide - narrow));
        }
        catch (ArgumentException)
        {
            // The step has taken one level across the other.
            comparison = new(what, ours, 0, double.PositiveInfinity);
        }

        bool isSettled = comparison is { Fails: false, IsSharp: true };
        return !isSettled && step > LeastStep ? Bumped(what, ours, moved, step / 100) : comparison;

        double Price(double size)
        {
            ReferenceCase entry = moved(size);
            return SheetOutcome.Solve(entry.Model.ToModel(), [entry.ToContract()], Problems.Fine).Value.Price;
        }
    }
}
