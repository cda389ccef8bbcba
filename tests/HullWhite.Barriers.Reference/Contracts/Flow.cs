namespace HullWhite.Barriers.Reference;

/// <summary>An amount received at a time; negative if it is paid.</summary>
public readonly record struct Flow(double Time, double Amount)
{
    /// <summary>
    /// A swap that pays the fixed rate. On one curve its floating leg is 1 at the start less 1 at the end.
    /// </summary>
    public static Flow[] PayerSwap(double start, double[] payments, double fixedRate) =>
    [
        new(start, 1),
        .. payments.Select((time, i) => new Flow(time, -fixedRate * (time - (i == 0 ? start : payments[i - 1])))),
        new(payments[^1], -1),
    ];

    /// <summary>The worth of the flows at a time, as a function of the short rate's deviation then.</summary>
    internal static Func<double, double> Worth(IEnumerable<Flow> flows, ShortRateModel model, double time) =>
        Bond.Sum(flows.Select(flow => flow.Amount * model.Bond(time, flow.Time)));
}
