namespace HullWhite.Barriers.Reference;

/// <summary>An amount that the deviation sets at one time, and that is paid at another.</summary>
internal sealed record Coupon(ShortRateModel Model, double Time, double Payment, Func<double, Outcome> Amount)
    : Decision(Time)
{
    private readonly Bond discount = Model.Bond(Math.Max(Time, 0), Payment);

    public override IEnumerable<double> PathTimes => [Time, Payment];

    public override Outcome Before(double deviation, double after)
    {
        Outcome amount = Amount(deviation);
        return amount with { Value = after + amount.Value * discount.Price(deviation) };
    }

    public override double Paid(SimulatedPath path) => Amount(path.Deviation(Time)).Value * path.Discount(Payment);
}
