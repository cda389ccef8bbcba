using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Sweep;

/// <summary>Draws a payoff with a schedule: new or seasoned, with lags, spreads and changing notionals.</summary>
internal sealed class RandomPayoff
{
    private const double Day = 1 / 365.0;
    private const int MostPeriods = 40;

    private readonly Dice _dice;
    private readonly RandomMarket _market;
    private readonly bool _hasNearTimes;
    private readonly double _period;

    // The start, and then the end of each period.
    private readonly double[] _times;

    public RandomPayoff(Dice dice, RandomMarket market, double life, bool hasNearTimes)
    {
        _dice = dice;
        _market = market;
        _hasNearTimes = hasNearTimes;
        _period = Math.Clamp(dice.OneOf(0.25, 0.5, 1), life / MostPeriods, life / 3);
        double start = dice.OneOf(0, -dice.Uniform(0, 2.5) * _period, dice.Uniform(0, life / 3), _period);
        double jitter = dice.Chance(0.5) ? 0 : _period / 100;
        int count = (int)((life - start) / _period + 0.01);
        double End(int period) => start + period * _period + dice.Uniform(-jitter, jitter);
        _times = [start, .. Enumerable.Range(1, count).Select(End)];
    }

    public PayoffTerms Draw() => _dice.OneOf<Func<PayoffTerms>>(
        Cap, Cap, Swap, Swap, Swaption, Bermudan, Bermudan, Cancellable, Digital, RangeAccrual, Autocall, Autocall,
        CallableBond, CallableBond, BondOption)();

    private PayoffTerms Periods(string kind) => new(kind, Payments: _times[1..])
    {
        Start = _times[0],
        PaymentLag = Lag(_period),
        AccrualPerYear = _dice.Chance(0.3) ? 365 / 360.0 : null,
        Notionals = _dice.Chance(0.3) ? Notionals(_times.Length - 1) : null,
    };

    private double Lag(double period) => _dice.OneOf(0, 0, Math.Min(2 * Day, period / 4), _dice.Uniform(0, period / 4));

    private double[] Notionals(int count)
    {
        double last = _dice.LogUniform(0.1, 2);
        bool isErratic = _dice.Chance(0.2);
        double Notional(int period) => isErratic ? _dice.Uniform(0.1, 2) : 1 + (last - 1) * period / count;
        return [.. Enumerable.Range(0, count).Select(Notional)];
    }

    private double[] Near(IEnumerable<double> times) => [.. _hasNearTimes ? times.Select(_dice.Nudged) : times];

    private PayoffTerms Cap() => WithFloatingLeg(Periods("cap") with { Type = _dice.OneOf("cap", "floor") }, _period);

    private PayoffTerms Swap()
    {
        PayoffTerms swap = Periods("swap") with { Type = _dice.OneOf("payer", "receiver") };
        int parts = _dice.OneOf(1, 1, 2, 4);
        IEnumerable<double> ends =
            from period in _times.Zip(_times[1..])
            from part in Enumerable.Range(1, parts)
            select part == parts ? period.Second : double.Lerp(period.First, period.Second, (double)part / parts);
        double[]? notionals = swap.Notionals?.SelectMany(notional => Enumerable.Repeat(notional, parts)).ToArray();
        return WithFloatingLeg(swap with { Floating = Near(ends), FloatingNotionals = notionals }, _period / parts);
    }

    private PayoffTerms WithFloatingLeg(PayoffTerms terms, double period)
    {
        bool isCompounded = _dice.Chance(0.3);
        double lag = isCompounded ? 0 : Lag(period);
        double[] ends = terms.Floating ?? terms.Payments!;
        double[] starts = [_times[0], .. ends[..^1]];
        double underWay = starts[Array.FindIndex(ends, end => end > 0)];
        return terms with
        {
            Strike = _market.Rate(),
            Spread = _dice.Chance(0.3) ? _dice.Uniform(-0.005, 0.01) : 0,
            Compounded = isCompounded,
            FixingLag = lag,
            Fixings = Past(starts.Select(start => start - lag), _market.Rate),
            Growth = isCompounded && underWay < 0 ? Math.Exp(-underWay * _market.Rate()) : null,
        };
    }

    private static FixingTerms? Past(IEnumerable<double> times, Func<double> value)
    {
        double[] past = [.. times.Where(time => time < 0)];
        return past is [] ? null : new(past, [.. past.Select(_ => value())]);
    }

    /// <summary>Notice before each fixed period: by its fixing, and after the floating start before.</summary>
    private double[] Notices(PayoffTerms swap)
    {
        double notice = swap.FixingLag + Lag(_period * swap.Payments!.Length / swap.Floating!.Length);
        return Near(_times[..^1].Select(start => start - notice));
    }

    private PayoffTerms Swaption()
    {
        PayoffTerms swap = Swap();
        double expiry = _dice.OneOf([.. Notices(swap).Where(time => time >= 0)]);
        return swap with
        {
            Kind = "swaption",
            Expiry = expiry < _times[0] && _dice.Chance(0.5) ? _dice.Uniform(0, expiry) : expiry,
        };
    }

    private PayoffTerms Bermudan()
    {
        PayoffTerms swap = Swap();
        return swap with { Kind = "bermudanSwaption", Exercises = Some(Notices(swap)) };
    }

    private PayoffTerms Cancellable() =>
        Bermudan() with { Kind = "cancellableSwap", CancelledBy = _dice.OneOf("holder", "counterparty") };

    private double[] Some(double[] times)
    {
        double share = _dice.OneOf(1, 1, 0.5);
        double kept = _dice.OneOf(times);
        return [.. times.Where(time => time == kept || _dice.Chance(share))];
    }

    private PayoffTerms InRange(PayoffTerms terms, double[] dates, bool mayMove)
    {
        WatchedTerms on = Observed(dates);
        int sides = _dice.OneOf(-1, 0, 1);
        return terms with
        {
            On = on,
            Lower = sides <= 0 ? _market.Level(on, sides == 0 ? -1 : _dice.OneOf(-1, 1), mayMove) : null,
            Upper = sides >= 0 ? _market.Level(on, sides == 0 ? 1 : _dice.OneOf(-1, 1), mayMove) : null,
        };
    }

    private WatchedTerms Observed(double[] dates)
    {
        WatchedTerms on = _market.Quantity(Math.Max(dates[^1], 0));
        return on with { Fixings = Past(dates, () => _market.Level(on, _dice.OneOf(-1, 1), mayMove: false).Scale) };
    }

    private PayoffTerms Digital()
    {
        double expiry = _dice.OneOf(_times);
        var digital = new PayoffTerms("digital", expiry, Payment: expiry + _dice.OneOf(0, _period), Amount: 1);
        return InRange(digital, [expiry], mayMove: false);
    }

    private PayoffTerms RangeAccrual()
    {
        int each = (int)_dice.LogUniform(1, 200 / _times.Length);
        double[] dates = Near(
            from period in _times.Zip(_times[1..])
            from part in Enumerable.Range(0, each)
            select double.Lerp(period.First, period.Second, (double)part / each));
        return InRange(Periods("rangeAccrual") with { Coupon = 0.05, Dates = dates }, dates, mayMove: true);
    }

    private PayoffTerms Autocall()
    {
        WatchedTerms on = Observed(_times);
        int side = _dice.OneOf(-1, 1);
        return new("autocall", Type: side > 0 ? "above" : "below")
        {
            On = on,
            Dates = _times,
            Coupon = _dice.Uniform(0, 0.08) * _period,
            CouponLevel = _market.Level(on, _dice.OneOf(-side, -side, side)),
            CallLevel = _market.Level(on, _dice.OneOf(side, side, side, -side)),
            FirstCall = _dice.Chance(0.6) ? Near([_dice.OneOf(_times)])[0] : null,
            Memory = _dice.Chance(0.4),
            PaymentLag = Lag(_period),
        };
    }

    private PayoffTerms CallableBond()
    {
        int rights = _dice.OneOf(1, 1, 0, -1);
        return Periods("callableBond") with
        {
            Coupon = _market.Rate(),
            Calls = rights >= 0 ? Redemptions(1) : null,
            Puts = rights <= 0 ? Redemptions(-1) : null,
            Notice = Lag(_period) * _dice.OneOf(1, 8),
            Dirty = _dice.Chance(0.2),
            Spread = _dice.Chance(0.3) ? _dice.Uniform(-0.005, 0.02) : 0,
            Settlement = _dice.Chance(0.3) ? Math.Min(3 * Day, _period) : 0,
        };
    }

    private RedemptionTerms Redemptions(int side)
    {
        double[] times = _dice.Chance(0.6)
            ? Near(Some(_times[1..^1]))
            : _dice.Times((int)_dice.LogUniform(1, 300), _times[_dice.OneOf(0, 1)], _times[^1]);
        double premium = side * _dice.OneOf(0, 0, _dice.Uniform(-0.01, 0.05));
        return new(times, [.. times.Select(time => 1 + premium * (_times[^1] - time) / (_times[^1] - _times[0]))]);
    }

    /// <summary>On a bond, or on amounts whose signs change at random, which may give several boundaries.</summary>
    private PayoffTerms BondOption()
    {
        PayoffTerms option = Periods("couponBondOption") with
        {
            Type = _dice.OneOf("call", "put"),
            Expiry = _dice.Uniform(0, _times[^2]),
            Strike = _dice.Uniform(0.9, 1.1),
            Coupon = _market.Rate(),
            Dirty = _dice.Chance(0.3),
        };
        if (_dice.Chance(0.5))
        {
            return option;
        }

        double[] amounts = [.. _times[1..].Select(_ => _dice.Uniform(-1, 1))];
        DiscountCurve curve = _market.Terms.ToModel().Curve;
        double Discount(double time) => time > option.Expiry ? curve.Discount(time) / curve.Discount(option.Expiry) : 0;
        double forward = amounts.Zip(_times[1..], (amount, time) => amount * Discount(time)).Sum();
        return option with { Amounts = amounts, Strike = forward + _dice.Uniform(-0.01, 0.01) };
    }
}
