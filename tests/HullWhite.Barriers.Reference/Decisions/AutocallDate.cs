namespace HullWhite.Barriers.Reference;

/// <summary>One date of an autocallable note.</summary>
internal sealed record AutocallDate(ShortRateModel Model, PayoffTerms Terms, double Time) : Decision(Time)
{
    private readonly Func<double, double> quantity = Quantities.Of(Model, Terms.On!).OnDate(Model, Terms.On!, Time);
    private readonly Bond discount = Model.Bond(Math.Max(Time, 0), Math.Max(Time + Terms.PaymentLag, 0));

    public override IEnumerable<double> PathTimes => [Time, Payment];

    private double Payment => Time + Terms.PaymentLag;

    /// <summary>A note that was called in the past keeps its last date, on which it pays nothing.</summary>
    public static IEnumerable<Decision> All(ShortRateModel model, PayoffTerms terms)
    {
        AutocallDate[] dates = [.. terms.Dates!.Select(date => new AutocallDate(model, terms, date))];
        int called = Array.FindIndex(dates[..^1], date => date.Time < 0 && date.Observe(0).Ends);
        return called < 0 ? dates : [.. dates[..(called + 1)], Nothing(dates[^1].Time)];

        Coupon Nothing(double time) => new(model, time, Math.Max(time, 0), _ => new(0));
    }

    public override Outcome Before(double deviation, double after)
    {
        if (Terms.Memory)
        {
            throw new NotSupportedException("The grid does not count missed coupons; use Monte Carlo.");
        }

        var (earns, ends) = Observe(deviation);
        double paid = Amount(earns ? 1 : 0, ends) * discount.Price(deviation);
        return new(paid + (ends ? 0 : after), (earns ? 1 : 0) + (ends ? 2 : 0));
    }

    public override double Paid(SimulatedPath path)
    {
        if (path.HasEnded)
        {
            return 0;
        }

        var (earns, ends) = Observe(path.Deviation(Time));
        int coupons = earns ? 1 + path.MissedCoupons : 0;
        path.MissedCoupons = Terms.Memory && !earns ? path.MissedCoupons + 1 : 0;
        path.HasEnded = ends;
        return Amount(coupons, ends) * path.Discount(Payment);
    }

    // What a past date has paid by today is gone.
    private double Amount(int coupons, bool ends) =>
        !Time.IsPast() || Payment.IsAfter(0) ? coupons * Terms.Coupon!.Value + (ends ? 1 : 0) : 0;

    private (bool Earns, bool Ends) Observe(double deviation)
    {
        double value = quantity(deviation);
        bool isCallable = !(Terms.FirstCall ?? Time).IsAfter(Time);
        return (Meets(Terms.CouponLevel!), Time.Is(Terms.Dates![^1]) || (isCallable && Meets(Terms.CallLevel!)));

        bool Meets(FunctionTerms level) =>
            Terms.Type == "above" ? value >= level.OnDate(Time) : value <= level.OnDate(Time);
    }
}
