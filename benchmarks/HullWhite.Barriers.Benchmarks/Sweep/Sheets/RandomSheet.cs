using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>
/// A model and a contract with a schedule or with rights, drawn from a seed, under any barrier that it allows. Even
/// seeds keep to ordinary market values, and one in five has times a few roundings apart.
/// </summary>
public sealed class RandomSheet
{
    private readonly Dice _dice;
    private readonly RandomMarket _market;
    private readonly bool _hasNearTimes;

    public RandomSheet(int seed)
    {
        _dice = new Dice(seed);
        IsOrdinary = seed % 2 == 0;
        _hasNearTimes = seed % 5 == 3;
        double life = IsOrdinary ? _dice.LogUniform(1, 30) : _dice.LogUniform(0.05, 40);
        _market = new RandomMarket(_dice, life, IsOrdinary);
        PayoffTerms payoff = new RandomPayoff(_dice, _market, life, _hasNearTimes).Draw();
        var vanilla = new ReferenceCase(FormattableString.Invariant($"sheet-{seed}"), Model(payoff), payoff);
        double expiry = vanilla.ToContract().Expiry;
        bool hasBarrier = payoff.Kind != "callableBond" && expiry > 0 && _dice.Chance(0.7);
        Case = hasBarrier ? vanilla with { Barrier = Barrier(payoff, expiry) } : vanilla;
    }

    public ReferenceCase Case { get; }

    public bool IsOrdinary { get; }

    /// <inheritdoc cref="RandomMarket.BondSpread"/>
    public double BondSpread => _market.BondSpread;

    /// <summary>This contract, and then others under its barrier or none, with other strikes and coupons.</summary>
    public ReferenceCase[] DrawBook() =>
    [
        Case,
        .. Enumerable.Range(0, _dice.OneOf(1, 3, 30)).Select(_ => Case with
        {
            Payoff = Case.Payoff with
            {
                Strike = Case.Payoff.Strike * _dice.Uniform(0.9, 1),
                Coupon = Case.Payoff.Coupon * _dice.Uniform(0.9, 1),
            },
            Barrier = _dice.Chance(0.9) ? Case.Barrier : BarrierTerms.None,
        }),
    ];

    private static double[] Schedule(PayoffTerms payoff) => payoff.Exercises ?? payoff.Calls?.Times ?? payoff.Dates
        ?? payoff.Payments?.Select(end => end - payoff.FixingLag).ToArray() ?? [payoff.Expiry];

    /// <summary>With near times, one knot of σ moves beside a date of the contract.</summary>
    private ModelTerms Model(PayoffTerms payoff)
    {
        ModelTerms model = _market.Terms;
        double time = _dice.Nudged(_dice.OneOf(Schedule(payoff)));
        if (!_hasNearTimes || time <= 0 || model.Volatility.Times is not { } knots)
        {
            return model;
        }

        int moved = Math.Min(knots.Count(knot => knot < time), knots.Length - 1);
        return model with
        {
            Volatility = model.Volatility with { Times = [.. knots[..moved], time, .. knots[(moved + 1)..]] },
        };
    }

    private BarrierTerms Barrier(PayoffTerms payoff, double expiry)
    {
        bool hasRights = payoff.Exercises is not null;
        bool hasPeriods = payoff.Kind is "cap" or "swap";
        bool isOnFixings = (hasPeriods || payoff.Kind == "cancellableSwap") && _dice.Chance(0.4);
        WatchedTerms on = isOnFixings ? new("fixings") : _market.Quantity(expiry);
        int sides = _dice.OneOf(-1, -1, 0, 1, 1);
        var barrier = new BarrierTerms(
            on,
            hasRights || _dice.Chance(0.7) ? "out" : "in",
            sides <= 0 ? _market.Level(on, -1) : null,
            sides >= 0 ? _market.Level(on, 1) : null,
            PerPeriod: hasPeriods && _dice.Chance(0.3),
            TouchedAt: _dice.Chance(0.03) ? _dice.Uniform(Math.Min(payoff.Start ?? 0, -0.01), 0) : null);
        if (!isOnFixings && (hasRights || _dice.Chance(0.55)))
        {
            barrier = barrier with { Dates = Dates(payoff, expiry) };
        }
        else if (!isOnFixings && _dice.Chance(0.3))
        {
            barrier = barrier with { Window = [_dice.Uniform(-0.2, 0.5) * expiry, _dice.Uniform(0.5, 1) * expiry] };
        }

        bool allowsRebate = payoff.Kind != "autocall" || barrier.Dates is not null || barrier.Knock == "in";
        return allowsRebate && _dice.Chance(0.2)
            ? barrier with { Rebate = _dice.LogUniform(0.001, 0.1), RebateAt = _dice.OneOf("hit", "expiry") }
            : barrier;
    }

    private double[] Dates(PayoffTerms payoff, double expiry)
    {
        IEnumerable<double> own = Schedule(payoff).Where(time => time <= expiry).Append(expiry);
        return _dice.Chance(0.5)
            ? _dice.Times((int)_dice.LogUniform(1, 100), _dice.OneOf(0, 0, -0.1) * expiry, expiry)
            : [.. own.Select(time => _hasNearTimes ? _dice.Nudged(time) : time).Distinct().Order()];
    }
}
