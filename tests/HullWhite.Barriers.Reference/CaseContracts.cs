using static HullWhite.Barriers.Reference.CaseFields;

namespace HullWhite.Barriers.Reference;

/// <summary>States a case through the library's public API. The reference solvers do not use this.</summary>
public static class CaseContracts
{
    /// <summary>The name that a case's projection curve is given.</summary>
    public const string Index = "projection";

    public static HullWhiteModel ToModel(this ModelTerms terms)
    {
        TimeFunction reversion = terms.MeanReversion.ToFunction();
        TimeFunction volatility = terms.Volatility.ToFunction();
        if (terms is { Curve: null, Projection: null })
        {
            return HullWhiteModel.FromParameters(
                Need(terms.InitialRate), reversion, Need(terms.Level).ToFunction(), volatility);
        }

        DiscountCurve curve = Curve(Need(terms.Curve));
        curve = terms.Projection is { } projection ? curve.WithProjection(Index, Curve(projection)) : curve;
        return HullWhiteModel.FromCurve(curve, reversion, volatility);
    }

    public static Contract ToContract(this ReferenceCase terms) =>
        terms.Barrier != BarrierTerms.None ? terms.ToOption()
        : terms.Payoff.Kind == "callableBond" ? Stated(terms).Bond()
        : Stated(terms).Payoff();

    public static BarrierOption ToOption(this ReferenceCase terms)
    {
        BarrierTerms barrier = terms.Barrier;
        CasePayoff stated = Stated(terms);
        bool knocksIn = Choose(barrier.Knock, "in", "out");
        BarrierOption option = barrier.On.Kind == "fixings" && barrier.Window is null
            ? WithLevels(stated.Payoff(), barrier, knocksIn, stated.OwnFixings(barrier.Dates), null)
            : WithLevels(stated.Payoff(), barrier, knocksIn, stated.Watched(barrier.On), When(barrier));
        if (barrier.Rebate != 0)
        {
            bool isAtHit = !knocksIn && Choose(barrier.RebateAt, "hit", "expiry");
            option = option.WithRebate(barrier.Rebate, isAtHit ? RebateTiming.AtHit : RebateTiming.AtExpiry);
        }

        option = barrier.PerPeriod ? option.PerPeriod() : option;
        return barrier.TouchedAt is { } time ? option.AlreadyTouched(time) : option;
    }

    /// <summary>The payoff with all its rates on the discount curve.</summary>
    public static Payoff ToPayoff(this PayoffTerms terms) => new CasePayoff(terms, index: null).Payoff();

    /// <summary>A quantity as the model's cases watch it.</summary>
    public static WatchedQuantity ToQuantity(this WatchedTerms on, ModelTerms model) =>
        new CasePayoff(new("cash"), IndexOf(model)).Watched(on);

    private static string? IndexOf(ModelTerms model) => model.Projection is null ? null : Index;

    private static CasePayoff Stated(ReferenceCase terms) => new(terms.Payoff, IndexOf(terms.Model));

    private static DiscountCurve Curve(CurveTerms terms) => DiscountCurve.FromZeroRates(terms.Times, terms.ZeroRates);

    private static BarrierOption WithLevels(
        Payoff payoff, BarrierTerms barrier, bool knocksIn, WatchedQuantity on, Monitoring? monitoring) =>
        (barrier.Lower?.ToFunction(), barrier.Upper?.ToFunction(), knocksIn) switch
        {
            ({ } lower, { } upper, true) => payoff.DoubleKnockIn(lower, upper, on, monitoring),
            ({ } lower, { } upper, false) => payoff.DoubleKnockOut(lower, upper, on, monitoring),
            ({ } lower, null, true) => payoff.DownAndIn(lower, on, monitoring),
            ({ } lower, null, false) => payoff.DownAndOut(lower, on, monitoring),
            (null, { } upper, true) => payoff.UpAndIn(upper, on, monitoring),
            (null, { } upper, false) => payoff.UpAndOut(upper, on, monitoring),
            _ => throw new FormatException("A barrier needs a lower or an upper level."),
        };

    private static Monitoring When(BarrierTerms barrier) => (barrier.Window, barrier.Dates) switch
    {
        (null, null) => Monitoring.Continuous,
        ([var from, var to], null) => Monitoring.Window(from, to),
        (null, { } dates) => Monitoring.OnDates(dates),
        _ => throw new FormatException("A barrier has a window of two times, or dates, or neither."),
    };
}
