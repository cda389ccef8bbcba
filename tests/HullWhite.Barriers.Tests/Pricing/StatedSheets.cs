using HullWhite.Barriers.Reference;
using static HullWhite.Barriers.Tests.Pricing.Sheets;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// Contracts with the terms that the stored cases lack. Lags are months long and σ is high, so that a simulation can
/// see a convexity that is left out.
/// </summary>
public static class StatedSheets
{
    private static readonly ModelTerms Model = new(
        0.05,
        new("piecewiseConstant", Times: [1.2], Values: [0.015, 0.02]),
        new([1, 3, 10], [0.035, 0.03, 0.032]),
        Projection: new([2, 10], [0.038, 0.036]));

    private static readonly WatchedTerms SwapRate =
        new("rollingSwapRate", Tenor: 5, FixedPeriod: 1, FloatingPeriod: 0.5);

    private static readonly BarrierTerms OnFixings = new(new("fixings"), "out", Upper: 0.06);
    private static readonly BarrierTerms Always = new(new("simpleRate", Tenor: 0.5), "out", Lower: 0.01);
    private static readonly BarrierTerms OnDates = new(SwapRate, "out", Upper: 0.06, Dates: Every(0.5, 0.25, 2.75));

    private static readonly PayoffTerms Cap = new("cap", Type: "cap", Strike: 0.033, Payments: [1, 2, 3, 4, 5])
    {
        Start = 0.5,
        PaymentLag = 0.4,
        FixingLag = 0.1,
        Spread = 0.003,
        AccrualPerYear = 365 / 360.0,
        Notionals = [1, 1.2, 0.9, 0.5, 0.3],
    };

    private static readonly PayoffTerms Overnight = Cap with { Compounded = true, FixingLag = 0 };
    private static readonly PayoffTerms Seasoned = Cap with { Start = -0.3, Fixings = new([-0.4], [0.04]) };

    private static readonly PayoffTerms Swap = Cap with
    {
        Kind = "swap",
        Type = "payer",
        Floating = Every(0.5, 1, 5),
        FloatingNotionals = [1, 1.2, 1.2, 0.9, 0.9, 0.5, 0.5, 0.3, 0.3],
    };

    private static readonly PayoffTerms Bermudan = Swap with { Kind = "bermudanSwaption", Exercises = [0.8, 1.8, 2.8] };

    private static readonly PayoffTerms Cancellable =
        Bermudan with { Kind = "cancellableSwap", CancelledBy = "holder", Exercises = [0.8, 1.9, 2.8] };

    private static readonly PayoffTerms Range = new("rangeAccrual", Payments: [0.5, 1.5, 3])
    {
        Start = -0.5,
        PaymentLag = 0.1,
        Notionals = [1, 0.8, 0.5],
        Coupon = 0.06,
        On = SwapRate with { Fixings = new([-0.5, -0.25], [0.03, 0.07]) },
        Dates = Every(0.25, -0.5, 2.75),
        Lower = 0.02,
        Upper = new("piecewiseConstant", Times: [1.1], Values: [0.045, 0.055]),
    };

    private static readonly PayoffTerms Note = new("autocall", Type: "above")
    {
        On = SwapRate with { Fixings = new([-1.2, -0.2], [0.04, 0.02]) },
        Dates = Every(1, -1.2, 4.8),
        Coupon = 0.06,
        CouponLevel = 0.035,
        CallLevel = new("piecewiseConstant", Times: [2], Values: [0.06, 0.05]),
        FirstCall = 1.8,
        PaymentLag = 0.3,
    };

    private static readonly PayoffTerms Bond = new("callableBond", Payments: Every(1, 0.6, 5.6))
    {
        Start = -0.4,
        Coupon = 0.04,
        Notionals = [1, 1, 0.8, 0.8, 0.6, 0.4],
        Calls = new([1, 1.6, 2.5, 3.7], [1.02, 1.01, 1, 1]),
        Puts = new([1.3, 3], [0.98, 0.99]),
        Notice = 0.25,
        Spread = 0.004,
    };

    private static readonly ReferenceCase[] Cases =
    [
        new("lagged cap", Model, Cap),
        new("cap out on its fixings", Model, Cap, OnFixings with { Rebate = 0.01, RebateAt = "hit" }),
        new("each caplet out on its fixing", Model, Cap, OnFixings with { PerPeriod = true }),
        new("each caplet in at any time", Model, Cap, Always with { Knock = "in", PerPeriod = true, Rebate = 0.002 }),
        new("overnight floor", Model, Overnight with { Type = "floor" }),
        new("overnight cap out at any time", Model, Overnight, Always),
        new("seasoned overnight cap", Model, Overnight with { Start = -0.3, Growth = 1.012 }, OnFixings),
        new("seasoned cap in a window", Model, Seasoned, Always with { Window = [-1, 2] }),
        new("seasoned cap knocked in", Model, Seasoned, Always with { Knock = "in", TouchedAt = -0.1 }),
        new("swap out on its fixings", Model, Swap, OnFixings),
        new("swap in on dates", Model, Swap with { Type = "receiver" }, OnDates with { Knock = "in" }),
        new("overnight swap out at any time", Model, Swap with { Compounded = true, FixingLag = 0 }, Always),
        new("amortising swaption", Model, Swap with { Kind = "swaption", Expiry = 0.8 }, Always),
        new("overnight swaption", Model, Swap with { Kind = "swaption", Expiry = 1, Compounded = true, FixingLag = 0 }),
        new("range accrual", Model, Range),
        new("range accrual out on dates", Model, Range, OnDates),
        new("note above", Model, Note),
        new("note above with memory", Model, Note with { Memory = true }),
        new("note below with memory", Model, Note with { Type = "below", CallLevel = 0.02, Memory = true }),
        new("note out at any time", Model, Note, Always),
        new("option with two boundaries", Model, new("couponBondOption", 1, "call", 0.835, Payments: [4, 12])
        {
            Amounts = [1.4, -0.6],
        }),
        new("bermudan", Model, Bermudan),
        new("bermudan out on dates", Model, Bermudan, OnDates with { Rebate = 0.01, RebateAt = "hit" }),
        new("overnight bermudan", Model, Bermudan with { Compounded = true, FixingLag = 0, Type = "receiver" }),
        new("swap that the holder cancels", Model, Cancellable),
        new("swap that the other cancels", Model, Cancellable with { CancelledBy = "counterparty" }, OnFixings),
        new("sinking bond with calls and puts", Model, Bond),
        new("bond at dirty prices", Model, Bond with { Dirty = true, PaymentLag = 0.05, Settlement = 0.7 }),
    ];

    public static IReadOnlyList<ReferenceCase> All => Cases;

    public static TheoryData<string> Names => Named(_ => true);

    public static TheoryData<string> WithoutMemory => Named(payoff => !payoff.Memory);

    public static TheoryData<string> WithoutRights => Named(payoff => payoff is { Exercises: null, Calls: null });

    public static ReferenceCase Find(string name) => Cases.Single(entry => entry.Id == name);

    private static TheoryData<string> Named(Func<PayoffTerms, bool> has) =>
        [.. Cases.Where(entry => has(entry.Payoff)).Select(entry => entry.Id)];
}
