namespace HullWhite.Barriers;

/// <summary>
/// A leg is a payoff that is received only if there was a touch, or only if there was none. An option is one leg, and a
/// rebate at expiry a second.
/// </summary>
internal static class Leg
{
    public static int CountOf(BarrierOption option) => option.Terms.ExpiryRebate != 0 ? 2 : 1;

    public static Payoff PayoffOf(BarrierOption option, int leg) =>
        leg == 0 ? option.Payoff : CashPayment.At(option.Expiry, option.Terms.ExpiryRebate);

    public static bool NeedsTouch(BarrierOption option, int leg) => option.Terms.KnocksIn == (leg == 0);
}
