using Examples;

switch (args)
{
    case ["in-process"]:
        InProcess.Run();
        return 0;
    case ["live", var address]:
        await Live.RunAsync(address);
        return 0;
    default:
        Console.Error.WriteLine("Give 'in-process', or 'live' and the address of a server that runs samples/desk.jsonc.");
        return 2;
}
