using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers.Examples;

/// <summary>The heat layer by itself, with no finance in it.</summary>
internal static class FirstPassage
{
    public static void Run()
    {
        var problem = new MovingWallProblem(horizon: 1, lowerWall: t => -1 - t, upperWall: t => Math.Sqrt(1 + t));
        double chance = MovingWallSolver.Solve(problem).Value;
        Console.WriteLine(
            $"A Brownian motion stays between -1 - t and sqrt(1 + t) up to time 1 with chance {chance:F9}");
    }
}
