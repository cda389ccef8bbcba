namespace HullWhite.Barriers.Examples;

/// <summary>Euro-area zero rates of 2023-10-19, continuously compounded. Source: ECB Data Portal.</summary>
internal static class EuroCurve
{
    public static readonly double[] Times = [0.25, 0.5, 0.75, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 20, 25, 30];

    public static readonly double[] ZeroRates =
    [
        0.037189, 0.036939, 0.036273, 0.035412, 0.032009, 0.029926, 0.028984, 0.028707, 0.028779,
        0.029022, 0.029340, 0.029679, 0.030011, 0.030596, 0.031204, 0.031533, 0.031235, 0.030560,
    ];

    public static readonly DiscountCurve Curve = DiscountCurve.FromZeroRates(Times, ZeroRates);
}
