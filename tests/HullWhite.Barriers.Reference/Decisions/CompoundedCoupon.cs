using MathNet.Numerics.Distributions;

namespace HullWhite.Barriers.Reference;

/// <summary>Notional · sign · (growth − strike), or its positive part, where growth is 1 + accrual · rate.</summary>
internal sealed record GrowthPayoff(double Notional, int Sign, double Strike, bool IsOptional)
{
    public Outcome At(double growth) => IsOptional && Sign * (growth - Strike) <= 0
        ? new(0, Branch: 1)
        : new(Notional * Sign * (growth - Strike));

    /// <summary>The mean for a lognormal growth with the given mean and variance of its logarithm.</summary>
    public Outcome Mean(double growth, double variance)
    {
        if (!IsOptional || variance == 0 || Strike <= 0)
        {
            return At(growth);
        }

        double spread = Math.Sqrt(variance);
        double moneyness = Math.Log(growth / Strike) / spread;
        double received = growth * Normal.CDF(0, 1, Sign * (moneyness + spread / 2));
        double given = Strike * Normal.CDF(0, 1, Sign * (moneyness - spread / 2));
        return At(growth) with { Value = Notional * Sign * (received - given) };
    }
}

/// <summary>A coupon on the overnight rate compounded over a period, which is decided as the period starts.</summary>
internal sealed record CompoundedCoupon(ShortRateModel Model, Period Period, double GrowthSoFar, GrowthPayoff Amount)
    : Decision(Period.Start)
{
    private readonly double known = GrowthSoFar * Model.Basis(Math.Max(Period.Start, 0), Period.End);
    private readonly Transition over = Model.Between(Math.Max(Period.Start, 0), Period.End);
    private readonly Bond delay = Model.Bond(Period.End, Period.Paid);

    public override IEnumerable<double> PathTimes => [Time, Period.End, Period.Paid];

    public override Outcome Before(double deviation, double after)
    {
        // Compounding undoes the discounting over the period, so the growth paid late is worth the mean of the delay.
        double discount = over.Discounted(delay).Price(deviation);
        Outcome amount = Amount.Mean(known * over.Mean(delay).Price(deviation) / discount, over.IntegralVariance);
        return amount with { Value = after + discount * amount.Value };
    }

    public override double Paid(SimulatedPath path) =>
        Amount.At(known * path.Discount(Time) / path.Discount(Period.End)).Value * path.Discount(Period.Paid);
}
