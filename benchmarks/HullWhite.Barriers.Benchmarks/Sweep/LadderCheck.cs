using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>
/// A trade's ladder against bumps of one kind of input: every bucket of that kind at once, each by a random share of a
/// move that is large for the trade. So the figures are in units of price.
/// </summary>
/// <param name="Id">The trade.</param>
/// <param name="Input">What is bumped.</param>
/// <param name="Ladder">The derivative that the ladder gives.</param>
/// <param name="Bumped">The derivative by central differences.</param>
/// <param name="Doubt">The error of those, from their noise and from any kink between them.</param>
/// <param name="Allowed">The difference that is accepted.</param>
public sealed record LadderCheck(string Id, string Input, double Ladder, double Bumped, double Doubt, double Allowed)
{
    // Fitted: with this share of the move and prices this fine, the differences are good to about 1e-8.
    private const double Step = 5e-4;
    private const double ShortStep = Step / 10;
    private const double FineTolerance = 1e-12;

    // A choice: what is accepted is a share of the buckets' sizes, and some tolerances.
    private const double RelativeError = 1e-6;
    private const double Tolerances = 100;

    /// <summary>Whether the bumps are good enough to judge the ladder.</summary>
    public bool IsChecked => Doubt <= Allowed;

    public bool IsWrong => IsChecked && !(Math.Abs(Ladder - Bumped) <= Allowed + Doubt);

    /// <summary>Null if the ladder is refused.</summary>
    public static LadderCheck[]? Run(int seed, PricingSettings settings)
    {
        RandomTrade trade = RandomTrade.Draw(seed);
        var pricer = new BarrierPricer(trade.Case.Model.ToModel(), settings);
        TradeResult<RiskLadder> result = pricer.LadderOfEach([trade.Case.ToOption()])[0];
        if (result.Error is ConvergenceException)
        {
            return null;
        }

        return [.. Moves(trade, result.Value, new Random(seed)).Select(move => Check(trade.Case.Id, move, settings))];
    }

    private static IEnumerable<Move> Moves(RandomTrade trade, RiskLadder ladder, Random random)
    {
        ReferenceCase entry = trade.Case;
        (ModelTerms model, BarrierTerms barrier) = (entry.Model, entry.Barrier);
        double[] Shares(IEnumerable<double> sizes) => [.. sizes.Select(size => size * (2 * random.NextDouble() - 1))];
        if (model.Curve is var (times, rates))
        {
            // The forward rates move, since a move of one zero rate is a steep one between close pillars.
            double[] areas = Shares(times.Select((time, i) => trade.RateSpread * (time - (i > 0 ? times[i - 1] : 0))));
            double[] moves = [.. times.Select((time, i) => areas[..(i + 1)].Sum() / time)];
            yield return new("curve", ladder.CurvePillars, moves, size =>
                entry with { Model = model with { Curve = new(times, Moved(rates, moves, size)) } });
        }

        if (model.Volatility is { Kind: not "exponential" } sigma)
        {
            double[] values = sigma.Values ?? [sigma.Scale], moves = Shares(values);
            FunctionTerms Sigma(double[] moved) => sigma.Values is null ? moved[0] : sigma with { Values = moved };
            yield return new("volatility", ladder.VolatilityPieces, moves, size =>
                entry with { Model = model with { Volatility = Sigma(Moved(values, moves, size)) } });
        }

        double[] levels = Shares([trade.SpreadAt(barrier.Lower), trade.SpreadAt(barrier.Upper)]);
        yield return new("levels", [ladder.LowerLevel, ladder.UpperLevel], levels, size => entry with
        {
            Barrier = barrier with
            {
                Lower = barrier.Lower is { } lower ? Shifted(lower, size * levels[0]) : null,
                Upper = barrier.Upper is { } upper ? Shifted(upper, size * levels[1]) : null,
            },
        });

        double unit = 1 / (1 + entry.Payoff.Expiry);
        yield return new("meanReversion", [ladder.MeanReversion], [unit], size =>
            entry with { Model = model with { MeanReversion = Shifted(model.MeanReversion, size * unit) } });
    }

    /// <summary>
    /// A kink near the middle of the steps hides from their fourth difference. So if they disagree with the ladder,
    /// they count only as far as shorter ones bear them out.
    /// </summary>
    private static LadderCheck Check(string id, Move move, PricingSettings settings)
    {
        double[] terms = [.. move.Buckets.Zip(move.Sizes, (bucket, size) => bucket * size)];
        double allowed = RelativeError * terms.Sum(Math.Abs) + Tolerances * settings.Tolerance;
        (double slope, double doubt) = Difference(move, Step);
        var check = new LadderCheck(id, move.Input, terms.Sum(), slope, doubt, allowed);
        double unconfirmed = check.IsWrong ? Math.Abs(Difference(move, ShortStep).Slope - slope) : 0;
        return check with { Doubt = doubt + unconfirmed };
    }

    /// <summary>Steps that take the spot across a barrier say nothing of the derivative.</summary>
    private static (double Slope, double Doubt) Difference(Move move, double step)
    {
        (Valuation Value, bool IsTouched)[] points =
            [.. Enumerable.Range(-2, 5).Select(steps => FinePrice(move.Case(steps * step)))];
        double[] at = Array.ConvertAll(points, point => point.Value.Price);
        double fourthDifference = at[0] - 4 * at[1] + 6 * at[2] - 4 * at[3] + at[4];
        double noise = points.All(point => point.IsTouched == points[2].IsTouched)
            ? points.Max(point => point.Value.ErrorEstimate)
            : double.PositiveInfinity;
        return ((8 * (at[3] - at[1]) - (at[4] - at[0])) / (12 * step), (Math.Abs(fourthDifference) + 2 * noise) / step);
    }

    /// <summary>A bump may break a rule, as when two close levels cross. It then has no finite error.</summary>
    private static (Valuation Value, bool IsTouched) FinePrice(ReferenceCase entry)
    {
        bool isTouched = false;
        try
        {
            var pricer = new BarrierPricer(entry.Model.ToModel(), new() { Tolerance = FineTolerance });
            BarrierOption option = entry.ToOption();
            isTouched = pricer.TouchProbability(option, 0) > 0;
            return (pricer.Price(option), isTouched);
        }
        catch (ConvergenceException refusal)
        {
            return (new Valuation(refusal.BestPrice, refusal.ErrorEstimate), isTouched);
        }
        catch (ArgumentException)
        {
            return (new Valuation(0, double.PositiveInfinity), isTouched);
        }
    }

    private static double[] Moved(double[] values, double[] moves, double size) =>
        [.. values.Zip(moves, (value, move) => value + size * move)];

    private static FunctionTerms Shifted(FunctionTerms function, double size) => function.Values is { } values
        ? function with { Values = [.. values.Select(value => value + size)] }
        : function.Scale + size;

    private sealed record Move(
        string Input, IReadOnlyList<double> Buckets, double[] Sizes, Func<double, ReferenceCase> Case);
}
