using System.Runtime.CompilerServices;

namespace HullWhite.Barriers.Reference;

/// <summary>States a case through the library's public API. The reference solvers do not use this.</summary>
public static class CaseContracts
{
    public static HullWhiteModel ToModel(this ModelTerms terms) => terms.Curve is { } curve
        ? HullWhiteModel.FromCurve(DiscountCurve.FromZeroRates(curve.Times, curve.ZeroRates), Function(terms.MeanReversion), Function(terms.Volatility))
        : HullWhiteModel.FromParameters(Need(terms.InitialRate), Function(terms.MeanReversion), Function(Need(terms.Level)), Function(terms.Volatility));

    public static Contract ToContract(this ReferenceCase terms) =>
        terms.Barrier == BarrierTerms.None ? terms.Payoff.ToPayoff() : terms.ToOption();

    public static BarrierOption ToOption(this ReferenceCase terms)
    {
        BarrierTerms barrier = terms.Barrier;
        (Payoff payoff, WatchedQuantity on, Monitoring monitoring) = (terms.Payoff.ToPayoff(), Watched(barrier.On), When(barrier));
        bool knocksIn = Choose(barrier.Knock, "in", "out");
        BarrierOption option = (barrier.Lower, barrier.Upper) switch
        {
            ({ } lower, { } upper) => knocksIn ? payoff.DoubleKnockIn(Function(lower), Function(upper), on, monitoring) : payoff.DoubleKnockOut(Function(lower), Function(upper), on, monitoring),
            ({ } lower, null) => knocksIn ? payoff.DownAndIn(Function(lower), on, monitoring) : payoff.DownAndOut(Function(lower), on, monitoring),
            (null, { } upper) => knocksIn ? payoff.UpAndIn(Function(upper), on, monitoring) : payoff.UpAndOut(Function(upper), on, monitoring),
            _ => throw new FormatException("A barrier needs a lower or an upper level."),
        };
        return barrier.Rebate == 0
            ? option
            : option.WithRebate(barrier.Rebate, !knocksIn && Choose(barrier.RebateAt, "hit", "expiry") ? RebateTiming.AtHit : RebateTiming.AtExpiry);
    }

    public static Payoff ToPayoff(this PayoffTerms terms) => terms.Kind switch
    {
        "bondOption" when Choose(terms.Type, "call", "put") => BondOption.Call(Need(terms.Strike), terms.Expiry, Need(terms.Maturity)),
        "bondOption" => BondOption.Put(Need(terms.Strike), terms.Expiry, Need(terms.Maturity)),
        "caplet" when Choose(terms.Type, "cap", "floor") => CapFloor.Caplet(Need(terms.Strike), terms.Expiry, Need(terms.Payment)),
        "caplet" => CapFloor.Floorlet(Need(terms.Strike), terms.Expiry, Need(terms.Payment)),
        "swaption" when Choose(terms.Type, "payer", "receiver") => Swaption.Payer(Need(terms.Strike), terms.Expiry, Need(terms.Payments)),
        "swaption" => Swaption.Receiver(Need(terms.Strike), terms.Expiry, Need(terms.Payments)),
        "cap" when Choose(terms.Type, "cap", "floor") =>
            CapFloor.Cap(Need(terms.Strike), Need(terms.Start), Need(terms.Payments)),
        "cap" => CapFloor.Floor(Need(terms.Strike), Need(terms.Start), Need(terms.Payments)),
        "cash" => CashPayment.At(terms.Expiry, Need(terms.Amount)),
        var kind => throw new FormatException($"Unknown payoff '{kind}'."),
    };

    private static TimeFunction Function(FunctionTerms terms) => terms.Kind switch
    {
        "constant" => terms.Scale,
        "exponential" => TimeFunction.Exponential(terms.Scale, terms.Decay),
        "piecewiseConstant" => TimeFunction.PiecewiseConstant(Need(terms.Times), Need(terms.Values)),
        "piecewiseLinear" => TimeFunction.PiecewiseLinear(Need(terms.Times), Need(terms.Values)),
        var kind => throw new FormatException($"Unknown function of time '{kind}'."),
    };

    private static WatchedQuantity Watched(WatchedTerms terms) => terms.Kind switch
    {
        "bondPrice" => WatchedQuantity.BondPrice(Need(terms.Maturity)),
        "shortRate" => WatchedQuantity.ShortRate,
        "simpleRate" => WatchedQuantity.SimpleRate(Need(terms.Tenor)),
        "forwardRate" => WatchedQuantity.ForwardRate(Need(terms.Start), Need(terms.End)),
        "swapRate" => WatchedQuantity.SwapRate(Need(terms.Start), Need(terms.Payments)),
        var kind => throw new FormatException($"Unknown watched quantity '{kind}'."),
    };

    private static Monitoring When(BarrierTerms barrier) => (barrier.Window, barrier.Dates) switch
    {
        (null, null) => Monitoring.Continuous,
        ([var from, var to], null) => Monitoring.Window(from, to),
        (null, { } dates) => Monitoring.OnDates(dates),
        _ => throw new FormatException("A barrier has a window of two times, or dates, or neither."),
    };

    private static bool Choose(string? word, string yes, string no) => word == yes || (word == no ? false : throw new FormatException($"Expected '{yes}' or '{no}', not '{word}'."));

    private static double Need(double? value, [CallerArgumentExpression(nameof(value))] string name = "") => value ?? throw Missing(name);

    private static T Need<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw Missing(name);

    private static FormatException Missing(string name) => new($"The case lacks {name.Split('.')[^1]}.");
}
