from jeopardy_server import main

main()
