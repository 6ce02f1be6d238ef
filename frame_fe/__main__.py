from frame_fe.cli import main

if __name__ == "__main__":  # worker processes import this file again
    main()
