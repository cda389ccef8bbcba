using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>
/// A model for a contract of a given life, and levels that are in proportion to it. An ordinary one has κ from −0.02 to
/// 0.3 and σ from 0.2% to 2%. The others have κ from −0.2 to 3, and σ from zero to 10%, in steps of any size.
/// </summary>
internal sealed class RandomMarket
{
    // A limit: a σ that would spread the logarithm of the longest bond more widely is scaled down to this. Beyond it
    // prices rest on paths so rare that no absolute tolerance applies.
    private const double MostBondSpread = 4;

    // A choice: the years that a watched rate may reach beyond the contract.
    private const double LongestTenor = 10;

    // A choice: without volatility, levels are spread as if the rate moved this much.
    private const double LeastDeviation = 1e-3;

    private const double LargestRate = 1.4;

    private readonly Dice _dice;
    private readonly double _life;
    private readonly HullWhiteModel _model;

    public RandomMarket(Dice dice, double life, bool isOrdinary)
    {
        _dice = dice;
        _life = life;
        IsOrdinary = isOrdinary;
        double kappa = isOrdinary ? dice.Uniform(-0.02, 0.3) : dice.Uniform(-0.2, dice.OneOf(0.0, 0.5, 3));
        double sigma = isOrdinary ? dice.Uniform(0.002, 0.02) : dice.LogUniform(dice.OneOf(1e-8, 1e-3, 1e-3), 0.1);
        double[] shares = [.. Enumerable.Range(1, 9).Select(tenth => tenth * life / 9)];
        double widest = shares.Max(time => Span(kappa, life + LongestTenor - time) * Math.Sqrt(Span(2 * kappa, time)));
        sigma = !isOrdinary && dice.Chance(0.05) ? 0 : Math.Min(sigma, MostBondSpread / widest);
        Deviation = Math.Max(LeastDeviation, sigma * Math.Sqrt(Span(2 * kappa, life / 2)));
        BondSpread = sigma * widest;

        double rate = dice.Uniform(-0.01, 0.07);
        FunctionTerms reversion = dice.Chance(0.7) ? kappa : Function(3, () => kappa + dice.Uniform(0, 0.05));
        Terms = dice.Chance(0.1) && sigma < 0.1 * kappa
            ? new(reversion, Volatility(sigma), InitialRate: rate, Level: dice.Uniform(0, 0.06))
            : new(
                reversion,
                Volatility(sigma),
                Curve(rate),
                Projection: dice.Chance(0.4) ? Curve(rate + dice.Uniform(-0.002, 0.01)) : null);
        _model = Terms.ToModel();
    }

    public ModelTerms Terms { get; }

    public bool IsOrdinary { get; }

    /// <summary>About the standard deviation of the short rate in the middle of the life.</summary>
    public double Deviation { get; }

    /// <summary>About the largest standard deviation of the logarithm of a bond's price.</summary>
    public double BondSpread { get; }

    /// <summary>A strike or a past fixing: a rate around the average forward rate.</summary>
    public double Rate() => Math.Clamp(
        -Math.Log(_model.Curve.Discount(_life)) / _life + _dice.Uniform(-1.5, 1.5) * Math.Min(Deviation, 0.05),
        -LargestRate,
        LargestRate);

    /// <summary>A quantity that exists up to a time.</summary>
    public WatchedTerms Quantity(double until) => _dice.OneOf(0, 0, 0, 1, 1, 2, 3, 4) switch
    {
        0 => new(
            "rollingSwapRate",
            Tenor: _dice.OneOf(1, 2, 5, LongestTenor),
            FixedPeriod: _dice.OneOf(1, 0.5),
            FloatingPeriod: _dice.OneOf(1, 0.5, 0.25)),
        1 => new("simpleRate", Tenor: _dice.OneOf(1 / 12.0, 0.25, 0.5, 1)),
        2 => new("shortRate"),
        3 => new("bondPrice", Maturity: until + _dice.LogUniform(0.1, LongestTenor)),
        _ => new(
            "swapRate",
            Start: until,
            Payments: [until + 1, until + 2],
            Floating: _dice.Chance(0.5) ? null : [until + 0.5, until + 1, until + 1.5, until + 2]),
    };

    /// <summary>A level above (+1) or below (−1) today's value of the quantity, which may step or slope.</summary>
    public FunctionTerms Level(WatchedTerms on, int side, bool mayMove = true)
    {
        double today = on.Kind == "fixings"
            ? _model.InitialRate
            : new BarrierPricer(_model).SpotValue(on.ToQuantity(Terms));
        double distance = IsOrdinary || _dice.Chance(0.7) ? _dice.Uniform(0.05, 3) : _dice.LogUniform(1e-6, 10);
        return !mayMove || _dice.Chance(0.75) ? At(1) : Function(4, () => At(_dice.LogUniform(0.5, 2)));

        double At(double share)
        {
            double move = side * share * distance * Deviation;
            return on.Maturity is { } maturity
                ? today * Math.Exp(Math.Clamp(-_model.AffineB(0, maturity) * move, -5, 5))
                : Math.Clamp(today + move, -LargestRate, LargestRate);
        }
    }

    /// <summary>∫exp(−rate · t) over the years.</summary>
    private static double Span(double rate, double years) => (1 - Math.Exp(-rate * years)) / rate;

    private FunctionTerms Volatility(double sigma)
    {
        double least = IsOrdinary ? 0.6 : _dice.OneOf(0.5, 0.05, 1e-3);
        double stillChance = !IsOrdinary && _dice.Chance(0.25) ? 0.4 : 0;
        double Value() => _dice.Chance(stillChance) ? 0 : sigma * _dice.LogUniform(least, 1);
        return _dice.Chance(0.3) ? sigma : Function(12, Value, mayRamp: stillChance == 0);
    }

    private FunctionTerms Function(int mostKnots, Func<double> value, bool mayRamp = true)
    {
        double[] times = _dice.Times((int)_dice.LogUniform(1, mostKnots + 1), 0, _life);
        return mayRamp && _dice.Chance(0.25)
            ? new("piecewiseLinear", Times: times, Values: [.. times.Select(_ => value())])
            : new("piecewiseConstant", Times: times, Values: [.. times.Append(0).Select(_ => value())]);
    }

    private CurveTerms Curve(double rate)
    {
        double[] pillars = _dice.Times((int)_dice.LogUniform(1, 16), 0, 1.5 * _life);
        double logGrowth = 0;
        return new(pillars, [.. pillars.Prepend(0).Zip(pillars, ZeroRate)]);

        double ZeroRate(double before, double pillar)
        {
            rate += _dice.Uniform(-0.01, 0.01) / Math.Sqrt(pillars.Length);
            logGrowth += rate * (pillar - before);
            return logGrowth / pillar;
        }
    }
}
