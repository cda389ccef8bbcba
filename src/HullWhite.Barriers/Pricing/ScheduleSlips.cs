using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>The likely slips that show in a contract's terms alone, whatever the market.</summary>
internal static class ScheduleSlips
{
    // Choices, each beyond what is traded: a spread, a coupon, and the least price of a redemption.
    private const double LargeSpread = 0.1;
    private const double LargeCoupon = 0.3;
    private const double SmallPrice = 0.15;

    public static IEnumerable<string> In(Contract contract) => (contract switch
    {
        InterestRateSwap swap => InSwap(swap),
        Swaption option => [.. InSwap(option.Swap), InExercise(option.Swap, [option.Expiry])],
        BermudanSwaption option => [.. InSwap(option.Swap), InExercise(option.Swap, option.ExerciseTimes)],
        CancellableSwap option => [.. InSwap(option.Swap), InExercise(option.Swap, option.ExerciseTimes)],
        CapFloor cap => InLeg(cap.FloatingLeg),
        CouponBond bond => InBond(bond),
        RangeAccrual note => [Large("coupon", note.Coupon, LargeCoupon)],
        Autocall note =>
        [
            Large("coupon", note.CouponAmount, LargeCoupon),
            note.EndedAt < note.Dates[^1] ? "A past fixing shows that the note has been called." : null,
        ],
        _ => [],
    }).OfType<string>().Distinct();

    private static string?[] InSwap(InterestRateSwap swap)
    {
        (CouponSchedule fixedLeg, CouponSchedule floating) = (swap.FixedLeg, swap.FloatingLeg.Schedule);
        bool isMatched = AreNear(fixedLeg.End, floating.End)
            && AreNear(Math.Max(0, fixedLeg.Start), Math.Max(0, floating.Start));
        return
        [
            InDays(fixedLeg),
            .. InLeg(swap.FloatingLeg),
            isMatched ? null : $"The fixed leg has {fixedLeg}, but the floating one has {floating}.",
            fixedLeg.Notionals.Distinct().SequenceEqual(floating.Notionals.Distinct())
                ? null
                : "The fixed and floating legs have different notionals.",
        ];
    }

    private static string?[] InLeg(FloatingRateLeg leg) =>
        [InDays(leg.Schedule), Large("spread", leg.Spread, LargeSpread)];

    private static string?[] InBond(CouponBond bond) =>
    [
        Large("coupon", bond.Coupon, LargeCoupon),
        Large("spread", bond.Spread, LargeCoupon),
        bond.SettlementTime >= 1 ? $"The bond settles in {Text.Of(bond.SettlementTime)} years. Were days meant?" : null,
        (bond.Calls?.Prices ?? []).Concat(bond.Puts?.Prices ?? []).Any(price => price < SmallPrice)
            ? "A price of redemption is far below 1. It is the whole price, 1.02 for 102, and not the premium."
            : null,
    ];

    /// <summary>Only the first such time is named.</summary>
    private static string? InExercise(InterestRateSwap swap, IEnumerable<double> times)
    {
        CouponSchedule[] legs = [swap.FixedLeg, swap.FloatingLeg.Schedule];
        foreach (double time in times.Where(time => time >= 0))
        {
            double StartOf(CouponSchedule leg, int period) => period < leg.Count ? leg[period].Start : leg.End;
            double[] starts = Array.ConvertAll(legs, leg => StartOf(leg, leg.FirstFrom(time)));
            if (!AreNear(starts[0], starts[1]))
            {
                return $"Exercise at {Text.Of(time)} concerns the fixed leg from {Text.Of(starts[0])}, but the "
                    + $"floating one from {Text.Of(starts[1])}.";
            }

            if (legs[0].FirstFrom(time) is > 0 and var next && legs[0][next - 1].Start is var missed
                && AreNear(missed, time) && !AreNear(starts[0], time))
            {
                return $"Exercise at {Text.Of(time)} comes just after a period starts, at {Text.Of(missed)}, and so "
                    + "leaves that period out.";
            }
        }

        return null;
    }

    private static string? InDays(CouponSchedule schedule) => schedule.FirstInDays is { } period
        ? $"An accrual is {Text.Of(schedule[period].Accrual)}, far more than its period. Accruals are year fractions."
        : null;

    private static string? Large(string name, double rate, double most) =>
        Math.Abs(rate) > most ? $"The {name} is {Text.Of(rate)}. Rates are decimals: 0.005 for 0.5%." : null;

    private static bool AreNear(double time, double other) => Math.Abs(time - other) < Lags.MostRoll;
}
