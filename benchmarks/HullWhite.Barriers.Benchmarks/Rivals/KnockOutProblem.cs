using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// Options on one zero-coupon bond, for every strike and expiry, that knock out when its price reaches a flat level.
/// The barrier is on whichever side of today's price the level is. Expiries increase, and lie strictly between today
/// and the maturity.
/// </summary>
public sealed record KnockOutProblem(
    ModelTerms Model, double Maturity, double Level, double[] Strikes, double[] Expiries, bool IsCall = true)
{
    /// <summary>The paper's 24 prices, in the order of paper.json.</summary>
    public static KnockOutProblem Paper()
    {
        ReferenceCase[] cases = CaseFile.Load("paper");
        return new(
            cases[0].Model,
            cases[0].Payoff.Maturity!.Value,
            cases[0].Barrier.Upper!.Scale,
            [.. cases.Select(entry => entry.Payoff.Strike!.Value).Distinct()],
            [.. cases.Select(entry => entry.Payoff.Expiry).Distinct()]);
    }

    /// <summary>A five-year up-and-out call on the ten-year bond, on the ECB curve of 2023-10-19.</summary>
    public static KnockOutProblem Trade()
    {
        CurveTerms curve = CaseFile.Load("single").Single(entry => entry.Id == "single-0").Model.Curve!;
        var volatility = new FunctionTerms(
            "piecewiseConstant",
            Times: [0.5, 1, 2, 3, 5, 7],
            Values: [0.011, 0.0105, 0.010, 0.0095, 0.009, 0.0085, 0.008]);
        return new(
            new(MeanReversion: 0.03, volatility, curve), Maturity: 10, Level: 0.93, Strikes: [0.82], Expiries: [5]);
    }

    /// <summary>The same options one by one, in the order of a rival's prices.</summary>
    public ReferenceCase[] Cases()
    {
        var barrier = new BarrierTerms(new("bondPrice", Maturity), "out");
        barrier = Level > new ShortRateModel(Model, Maturity).Discount(Maturity)
            ? barrier with { Upper = Level }
            : barrier with { Lower = Level };
        return
        [
            .. from expiry in Expiries
               from strike in Strikes
               select new ReferenceCase(
                   FormattableString.Invariant($"T{expiry}-K{strike}"),
                   Model,
                   new("bondOption", expiry, IsCall ? "call" : "put", strike, Maturity),
                   barrier),
        ];
    }
}
