namespace HullWhite.Barriers.Volterra;

/// <summary>
/// Makes nearby problems share one grid, so that differences of their solutions are smooth. Every choice of the grid follows
/// from a ratio of error to allowance; the first solve records those ratios, and later ones are given them in place of their own.
/// </summary>
internal sealed class FrozenGrid
{
    private const double Slack = 30;
    private readonly List<double> _verdicts = [];
    private int _next = -1;

    /// <summary>Ends the recording, if it is still running, and starts a replay.</summary>
    public void Rewind() => _next = 0;

    public double Judge(double excess)
    {
        if (_next < 0)
        {
            _verdicts.Add(excess);
            return excess;
        }

        // A problem that has outgrown the recorded grid goes on with a grid of its own.
        if (_next >= _verdicts.Count || (_verdicts[_next] <= 1 && !(excess <= Slack)))
        {
            _next = _verdicts.Count;
            return excess;
        }

        return _verdicts[_next++];
    }
}
