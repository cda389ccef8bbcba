namespace HullWhite.Barriers;

/// <summary>A payoff that is received only if there was a touch, or only if there was none. An option is one such leg, and a rebate at expiry another.</summary>
internal readonly record struct Leg(Payoff Payoff, bool NeedsTouch)
{
    public static int CountOf(BarrierOption option) => option.Terms.ExpiryRebate != 0 ? 2 : 1;

    public static Leg Of(BarrierOption option, int index) =>
        index == 0 ? new Leg(option.Payoff, option.Terms.KnocksIn) : new Leg(CashPayment.At(option.Expiry, option.Terms.ExpiryRebate), !option.Terms.KnocksIn);
}
