namespace HullWhite.Barriers.Reference;

internal static class Bisection
{
    /// <summary>
    /// Where a test that fails at the low end starts to hold; the nearer end if it holds everywhere or nowhere.
    /// </summary>
    public static double Threshold(Func<double, bool> holds, double low, double high)
    {
        for (int halving = 0; halving < 56; halving++)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }
}
