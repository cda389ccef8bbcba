using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>
/// A model and a contract drawn from a seed: expiry from a day to 50 years, κ from −0.2 to 3, σ from 0.01% to 30%, up
/// to 200 knots, barrier and strike from 1e-8 to 10 standard deviations away, and every payoff, watched quantity,
/// schedule and rebate, with dates from one to daily. Every fourth seed keeps to ordinary market values, and one in ten
/// has times a few roundings apart.
/// </summary>
public sealed class RandomTrade
{
    private const double Week = 1 / 52.0;
    private const double DaysPerYear = 365;
    private const double LargestRate = 1.45;
    private const double LargestStrike = 20;
    private readonly Random _random;
    private readonly bool _startsOrdinary;
    private readonly double _expiry;
    private readonly HullWhiteModel _model;

    private RandomTrade(int seed)
    {
        // Neighbouring seeds of System.Random give correlated streams, so the seed is scrambled first.
        _random = new Random((int)((ulong)seed * 0x9E3779B97F4A7C15 >> 33));
        _startsOrdinary = seed % 4 == 0;
        _expiry = _startsOrdinary ? LogUniform(Week, 30) : LogUniform(1 / DaysPerYear, 50);
        ModelTerms model = DrawModel();
        _model = model.ToModel();
        RateSpread = RateDeviation();
        PayoffTerms payoff = DrawPayoff();
        BarrierTerms barrier = DrawBarrier(payoff);
        Case = new ReferenceCase(
            FormattableString.Invariant($"seed-{seed}"),
            model,
            payoff with { Strike = DrawStrike(payoff, barrier) },
            barrier);
        Case = seed % 10 == 7 || seed % 100 == 8 ? new NearTimes(_random, Case).Apply() : Case;
    }

    public ReferenceCase Case { get; }

    /// <summary>Expiry from a week to 30 years, κ from −0.03 to 0.45, σ from 0.15% to 2.6% on its knots.</summary>
    public bool IsOrdinary => _startsOrdinary && Case.Model.Volatility.Values?.Contains(0) is not true;

    /// <summary>The standard deviation of the short rate at expiry.</summary>
    public double RateSpread { get; }

    public static RandomTrade Draw(int seed) => new(seed);

    /// <summary>About the standard deviation of the watched quantity. A bond's shrinks with a low level.</summary>
    public double SpreadAt(FunctionTerms? level) =>
        Quantity(Case.Barrier.On) is var (today, deviation) && Case.Barrier.On.Maturity > 0
            ? Math.Min(today, level?.Values?.Min() ?? level?.Scale ?? 0) * deviation
            : deviation;

    /// <summary>
    /// Trades under the same barrier, with earlier expiries and lower strikes, and then this one. A fifth of the books
    /// have enough strikes on each expiry for the strike table.
    /// </summary>
    public ReferenceCase[] DrawBook()
    {
        (int expiries, int strikes) = Chance(0.2) ? (_random.Next(1, 3), 26) : (_random.Next(1, 9), _random.Next(1, 4));
        double earliest =
            Math.Max(Case.Barrier.Window?[1] ?? Case.Barrier.Dates?[^1] ?? 0, _startsOrdinary ? Week : 0);
        double spread = LogUniform(1e-4, 1);
        double Share() => Chance(0.6) ? Uniform(0, 1) : Chance(0.5) ? LogUniform(1e-6, 1) : 1 - LogUniform(1e-8, 1);
        return
        [
            .. from index in Enumerable.Range(0, expiries)
               let expiry = Math.Clamp(double.Lerp(earliest, _expiry, Share()), earliest, _expiry)
               from strike in Enumerable.Range(0, strikes)
               select Case with
               {
                   Payoff =
                       Case.Payoff with { Expiry = expiry, Strike = Case.Payoff.Strike * (1 - Uniform(0, spread)) },
               },
            Case,
        ];
    }

    /// <summary>A tenth of the time, the same settings with any solver and any scheme.</summary>
    public PricingSettings DrawSettings(PricingSettings settings) => !Chance(0.1) ? settings : settings with
    {
        Solver = _random.GetItems(Enum.GetValues<VolterraSolver>(), 1)[0],
        Scheme = _random.GetItems(Enum.GetValues<QuadratureScheme>(), 1)[0],
        Nodes = (int)LogUniform(3, 200),
    };

    private double Uniform(double from, double to) => from + (to - from) * _random.NextDouble();

    private double LogUniform(double from, double to) => Math.Exp(Uniform(Math.Log(from), Math.Log(to)));

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private double Distance() => Chance(0.35) ? LogUniform(1e-8, 10) : Chance(0.8) ? Uniform(0.05, 3) : Uniform(3, 10);

    private double[] Times(int count, double horizon) =>
        Chance(0.5)
            ? [.. Enumerable.Range(1, count).Select(i => horizon * i / count)]
            : [.. Enumerable.Range(0, count).Select(_ => Uniform(0, horizon)).Distinct().Order()];

    private FunctionTerms DrawFunction(int knots, Func<double> value)
    {
        double[] times = Times(knots, 1.2 * _expiry);
        return knots == 0 ? value()
            : Chance(0.6) ? new FunctionTerms(
                "piecewiseConstant", Times: times, Values: [.. times.Append(0).Select(_ => value())])
            : new FunctionTerms("piecewiseLinear", Times: times, Values: [.. times.Select(_ => value())]);
    }

    private ModelTerms DrawModel()
    {
        int knots = Chance(0.3) ? 0 : (int)LogUniform(1, Chance(0.25) ? 201 : 20);
        int reversionKnots = Chance(0.3) ? knots / 5 : 0, volatilityKnots = _random.Next(knots - reversionKnots + 1);
        double kappa = _startsOrdinary ? Uniform(-0.02, 0.3) : Chance(0.5) ? Uniform(-0.2, 3) : Uniform(-0.2, 0.5);
        double sigma = _startsOrdinary ? Uniform(0.002, 0.02) : LogUniform(1e-4, 0.3);
        double spread = _startsOrdinary ? 1.3 : LogUniform(1.01, 4), rate = Uniform(-0.01, 0.08);
        double stillChance = !_startsOrdinary && Chance(0.05) ? 0.3 : 0;
        FunctionTerms reversion = DrawFunction(reversionKnots, () => Math.Clamp(kappa * Uniform(0.5, 1.5), -0.2, 3));
        FunctionTerms volatility = volatilityKnots == 0 && Chance(0.3)
            ? new("exponential", sigma, Uniform(0, 2) / (1 + _expiry))
            : DrawFunction(
                volatilityKnots,
                () => Chance(stillChance) ? 0 : Math.Clamp(sigma * LogUniform(1 / spread, spread), 1e-4, 0.3));

        // Given by parameters, a model with much variance and little mean reversion has bond prices in the millions.
        if (Chance(0.2) && sigma * spread < 0.3 * kappa)
        {
            return new(
                reversion, volatility, InitialRate: rate, Level: new("exponential", Uniform(0, 0.08), Uniform(0, 0.3)));
        }

        double[] pillars = Times(Math.Max(1, knots - reversionKnots - volatilityKnots), 1.2 * _expiry);
        double[] zeroRates = new double[pillars.Length];
        double integral = 0;
        for (int i = 0; i < pillars.Length; i++)
        {
            rate += Uniform(-0.02, 0.02) / Math.Sqrt(pillars.Length);
            zeroRates[i] = (integral += rate * (pillars[i] - (i == 0 ? 0 : pillars[i - 1]))) / pillars[i];
        }

        return new(reversion, volatility, new(pillars, zeroRates));
    }

    private double RateDeviation()
    {
        const int Steps = 400;
        double variance = 0, step = _expiry / Steps;
        for (double time = step / 2; time < _expiry; time += step)
        {
            double decay = Math.Exp(-_model.MeanReversion.ValueAt(time) * step);
            variance = variance * decay * decay + Math.Pow(_model.Volatility.ValueAt(time), 2) * step * decay;
        }

        return Math.Max(Math.Sqrt(variance), 1e-6);
    }

    private double[] Payments(double start) =>
        [.. Enumerable.Range(1, _random.Next(1, 11)).Select(year => start + year)];

    private PayoffTerms DrawPayoff() => _random.Next(10) switch
    {
        < 6 => new("bondOption", _expiry, Chance(0.5) ? "call" : "put", Maturity: _expiry + LogUniform(0.1, 15)),
        < 7 => new("caplet", _expiry, Chance(0.5) ? "cap" : "floor", Payment: _expiry + Uniform(0.1, 1)),
        < 9 => new("swaption", _expiry, Chance(0.5) ? "payer" : "receiver", Payments: Payments(_expiry)),
        _ => new("cash", _expiry, Amount: 1),
    };

    private WatchedTerms DrawWatched(PayoffTerms payoff) => (Chance(0.7) ? payoff.Kind : "", _random.Next(5)) switch
    {
        ("bondOption", _) or (_, 0) => new("bondPrice", Maturity: payoff.Maturity ?? _expiry + LogUniform(0.1, 15)),
        ("caplet", _) or (_, 1) => new("forwardRate", Start: _expiry, End: payoff.Payment ?? _expiry + 0.5),
        ("swaption", _) or (_, 2) => new("swapRate", Start: _expiry, Payments: payoff.Payments ?? Payments(_expiry)),
        (_, 3) => new("simpleRate", Tenor: Uniform(0.08, 1)),
        _ => new("shortRate"),
    };

    private BarrierTerms DrawBarrier(PayoffTerms payoff)
    {
        WatchedTerms on = DrawWatched(payoff);
        bool isDouble = Chance(0.2), isUp = Chance(0.5);
        var barrier = new BarrierTerms(
            on,
            Chance(0.75) ? "out" : "in",
            isDouble || !isUp ? DrawLevel(on, -1) : null,
            isDouble || isUp ? DrawLevel(on, 1) : null);
        barrier = _random.Next(20) switch
        {
            0 => barrier with { Window = [0, Uniform(0, _expiry)] },
            1 => barrier with { Window = [Uniform(0, _expiry), _expiry] },
            2 => barrier with { Window = [Uniform(0, _expiry / 2), Uniform(_expiry / 2, _expiry)] },
            3 or 4 or 5 => barrier with { Dates = [.. DrawDates().Select(date => Math.Min(date, _expiry))] },
            _ => barrier,
        };
        return Chance(0.15)
            ? barrier with { Rebate = LogUniform(0.001, 1), RebateAt = Chance(0.6) ? "hit" : "expiry" }
            : barrier;
    }

    /// <summary>Up to 100, or up to one a day, even or at random; or every day or weekday.</summary>
    private double[] DrawDates()
    {
        int days = (int)Math.Ceiling(DaysPerYear * _expiry), daysWatched = Chance(0.5) ? 7 : 5;
        return Chance(0.9)
            ? Times((int)LogUniform(1, Chance(0.6) ? 100 : days + 1), _expiry)
            : [.. from day in Enumerable.Range(0, days) where day % 7 < daysWatched select (day + 1) / DaysPerYear];
    }

    private FunctionTerms DrawLevel(WatchedTerms on, int sign)
    {
        (double today, double deviation) = Quantity(on);
        double distance = Distance();
        double Level(double share)
        {
            double move = sign * Math.Max(share * distance * deviation, 1e-15);
            return on.Kind == "bondPrice"
                ? today * Math.Exp(Math.Clamp(move, -600, 600))
                : Math.Clamp(today + move, -LargestRate, LargestRate);
        }

        return Chance(0.75) ? Level(1) : DrawFunction(_random.Next(1, 6), () => Level(LogUniform(0.5, 2)));
    }

    /// <summary>
    /// Today's value of a quantity, and its standard deviation (of its logarithm, for a bond) as it will be defined at
    /// expiry.
    /// </summary>
    private (double Today, double Deviation) Quantity(WatchedTerms on)
    {
        if (on.Kind is "shortRate" or "bondPrice")
        {
            return on.Maturity is { } maturity
                ? (_model.Curve.Discount(maturity), -_model.AffineB(_expiry, maturity) * RateSpread)
                : (_model.InitialRate, RateSpread);
        }

        double start = on.Start ?? 0;
        double[] payments = on.Payments ?? [on.End ?? on.Tenor ?? 0];
        double annuity = payments.Select(
            (time, i) => (time - (i == 0 ? start : payments[i - 1])) * _model.Curve.Discount(time)).Sum();
        double length = payments[^1] - start;
        double rate = (_model.Curve.Discount(start) - _model.Curve.Discount(payments[^1])) / annuity;
        return (rate, -_model.AffineB(_expiry, _expiry + length) / length * RateSpread);
    }

    /// <summary>Measured from the forward or, a third of the time, from the barrier.</summary>
    private double DrawStrike(PayoffTerms payoff, BarrierTerms barrier)
    {
        WatchedTerms underlying = payoff.Maturity is null
            ? new("swapRate", Start: _expiry, Payments: payoff.Payments ?? [payoff.Payment ?? _expiry + 1])
            : new("bondPrice", payoff.Maturity);
        (double centre, double deviation) = Quantity(underlying);
        centre /= payoff.Maturity is null ? 1 : _model.Curve.Discount(_expiry);
        if (Chance(0.33) && barrier.On.Maturity == payoff.Maturity
            && (barrier.Lower ?? barrier.Upper) is { Kind: "constant" } level)
        {
            centre = level.Scale;
        }

        // An absolute tolerance means nothing on a strike of many times the notional.
        double move = (Chance(0.5) ? 1 : -1) * Distance() * deviation;
        return payoff.Maturity is null
            ? Math.Clamp(centre + move, -LargestRate, LargestRate)
            : Math.Min(centre * Math.Exp(Math.Clamp(move, -600, 600)), LargestStrike);
    }
}
