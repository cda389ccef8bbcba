namespace HullWhite.Barriers.Numerics;

/// <summary>
/// Every root of a sum of terms, by Rolle's theorem. Multiplying each amount by slope − c, with c at a change of sign,
/// gives the derivative of exp(c·x) times the sum. It has one change fewer, and its roots separate those of the sum.
/// </summary>
internal static class AllRoots
{
    // A limit on terms times changes of sign, which takes about a second.
    private const long MostWork = 500_000;

    // Derived: under each term's own measure, x is this many deviations out with a chance below the least double.
    private const double Deviations = 40;

    /// <summary>
    /// The ends of the intervals on which the sum is positive. The slopes must be strictly increasing.
    /// </summary>
    public static double[] PositiveRanges(ReadOnlySpan<Term> terms, int changes, double variance)
    {
        if ((long)terms.Length * changes > MostWork)
        {
            throw new ArgumentException(FormattableString.Invariant(
                $"An option's {terms.Length} amounts change sign {changes} times; the product may be {MostWork}."));
        }

        var sum = new Sum(terms, variance);
        List<int> pivots = [];
        List<double> roots = [];
        for (int i = 1; i < terms.Length; i++)
        {
            pivots.AddRange(terms[i].Amount > 0 != terms[i - 1].Amount > 0 ? [i] : []);
        }

        double reach = Deviations * Math.Sqrt(variance) + Rounding.Underflow;
        double from = -terms[^1].Slope * variance - reach, to = -terms[0].Slope * variance + reach;
        pivots.ForEach(pivot => sum.Multiply(pivot, 1));
        foreach (int pivot in pivots)
        {
            sum.Multiply(pivot, -1);
            double[] ends = [from, .. roots, to];
            roots.Clear();
            for (int i = 1; i < ends.Length; i++)
            {
                (double left, double right) = (ends[i - 1], ends[i]);
                if (sum.IsPositive(right) is var last && sum.IsPositive(left) != last)
                {
                    double share = Search.FirstTrue(z => sum.IsPositive(double.Lerp(left, right, z)) == last, 0, 1);
                    roots.Add(double.Lerp(left, right, share));
                }
            }
        }

        roots.InsertRange(0, sum.IsPositive(from) ? [double.NegativeInfinity] : []);
        roots.AddRange(roots.Count % 2 == 1 ? [double.PositiveInfinity] : []);
        return [.. roots];
    }

    /// <summary>The terms as signs and logarithms, since the products leave the range of a double.</summary>
    private sealed class Sum
    {
        private readonly Term[] _terms;
        private readonly double[] _logs;
        private readonly bool[] _isPositive;
        private readonly double _variance;
        private int _factors;

        public Sum(ReadOnlySpan<Term> terms, double variance)
        {
            _terms = [.. terms];
            _variance = variance;
            _logs = new double[terms.Length];
            _isPositive = Array.ConvertAll(_terms, term => term.Amount > 0);
        }

        /// <summary>
        /// Multiplies by a power of slope − c, for c midway between a term's slope and the one before.
        /// </summary>
        public void Multiply(int pivot, int power)
        {
            _factors += power;
            for (int i = 0; i < _terms.Length; i++)
            {
                double twice = _terms[i].Slope - _terms[pivot].Slope + (_terms[i].Slope - _terms[pivot - 1].Slope);
                _logs[i] = _factors == 0 ? 0 : _logs[i] + power * Math.Log(Math.Abs(twice));
                _isPositive[i] ^= i < pivot;
            }
        }

        public bool IsPositive(double x)
        {
            double largest = double.NegativeInfinity, total = 0;
            for (int i = 0; i < _terms.Length; i++)
            {
                largest = Math.Max(largest, _logs[i] + _terms[i].Exponent(x, _variance));
            }

            for (int i = 0; i < _terms.Length; i++)
            {
                double exponent = _logs[i] + _terms[i].Exponent(x, _variance) - largest;
                double size = Math.Abs(_terms[i].Amount) * Math.Exp(exponent);
                total += _isPositive[i] ? size : -size;
            }

            return total > 0;
        }
    }
}
